#lang racket/base
;; PROC by Racket's SLLGEN. usage: racket proc.rkt print|worker FILE
;; src/worker.rs says what a worker does. This one counts no page faults and no memory.

(module grammar eopl
  (provide parse program->sexp)

  (define the-lexical-spec
    '((whitespace (whitespace) skip)
      (comment ("%" (arbno (not #\newline))) skip)
      (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
      (number (digit (arbno digit)) number)
      (number ("-" digit (arbno digit)) number)))

  (define the-grammar
    '((program (expression) a-program)
      (expression (number) const-exp)
      (expression (identifier) var-exp)
      (expression ("-" "(" expression "," expression ")") diff-exp)
      (expression ("zero?" "(" expression ")") zero?-exp)
      (expression ("if" expression "then" expression "else" expression) if-exp)
      (expression ("let" identifier "=" expression "in" expression) let-exp)
      (expression ("proc" "(" identifier ")" expression) proc-exp)
      (expression ("(" expression expression ")") call-exp)))

  (sllgen:make-define-datatypes the-lexical-spec the-grammar)
  (define parse (sllgen:make-string-parser the-lexical-spec the-grammar))

  (define (program->sexp tree)
    (cases program tree
      (a-program (a) (list 'a-program (sexp a)))))

  (define (sexp tree)
    (cases expression tree
      (const-exp (num) (list 'const-exp num))
      (var-exp (var) (list 'var-exp var))
      (diff-exp (a b) (list 'diff-exp (sexp a) (sexp b)))
      (zero?-exp (a) (list 'zero?-exp (sexp a)))
      (if-exp (a b c) (list 'if-exp (sexp a) (sexp b) (sexp c)))
      (let-exp (var a b) (list 'let-exp var (sexp a) (sexp b)))
      (proc-exp (var a) (list 'proc-exp var (sexp a)))
      (call-exp (a b) (list 'call-exp (sexp a) (sexp b))))))

(require racket/file 'grammar)

(define-values (task file) (vector->values (current-command-line-arguments)))
(define text (file->string file))

(if (equal? task "print")
    (display (program->sexp (parse text)))
    (for ([_request (in-lines)])
      (collect-garbage)
      (define start (current-process-milliseconds))
      (parse text)
      (printf "~a 0 0\n" (/ (- (current-process-milliseconds) start) 1000.0))
      (flush-output)))
