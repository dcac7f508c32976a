-- A list of 2,000 closures, mapped 500 times and summed, by a fixed-point combinator. Value: 3001000
local fix = function(f) local d = function(self) return function(z) return f(self(self))(z) end end return d(d) end
local empty = function(none) return function(some) return none end end
local cons = function(head) return function(tail) return function(none) return function(some) return some(head)(tail) end end end end
local range = fix(function(range) return function(n) if n == 0 then return empty else return cons(n)(range(n - 1)) end end end)
local map = function(f) return fix(function(map) return function(list)
  return list(empty)(function(head) return function(tail) return cons(f(head))(map(tail)) end end) end end) end
local sum = fix(function(sum) return function(list) return list(0)(function(head) return function(tail) return sum(tail) - (0 - head) end end) end end)
local repeated = fix(function(repeated) return function(n) return function(list)
  if n == 0 then return list else return repeated(n - 1)(map(function(k) return k - -1 end)(list)) end end end end)
print(sum(repeated(500)(range(2000))))
