-- The primes under 500, by trial division that counts down. Value: 95
local mkdivides = function(self) return function(d) return function(n) return function(left)
  if n == 0 then return left - d == 0
  else return self(self)(d)(n - 1)(left - 1 == 0 and d or left - 1) end end end end end
local divides = function(d) return function(n) return mkdivides(mkdivides)(d)(n)(d) end end
local mkprime = function(self) return function(n) return function(d)
  if n - d == 0 then return true
  elseif divides(d)(n) then return false else return self(self)(n)(d - -1) end end end end
local prime = mkprime(mkprime)
local mkcount = function(self) return function(n)
  if n - 1 == 0 then return 0 end
  local rest = self(self)(n - 1)
  if prime(n)(2) then return rest - -1 else return rest end end end
print(mkcount(mkcount)(499))
