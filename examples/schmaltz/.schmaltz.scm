(define (grams cups) (* cups 120))
