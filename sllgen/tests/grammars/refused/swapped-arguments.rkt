#lang eopl
(define words '((blank (whitespace) skip) (word (letter (arbno letter)) symbol)))
(define lists '((list ("(" (arbno word) ")") a-list)))
(define parse (sllgen:make-string-parser lists words))
