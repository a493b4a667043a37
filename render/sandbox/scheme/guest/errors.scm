;;; R7RS's exceptions. An error of the interpreter's own is raised here too, if there is a handler.

(define-record-type error-object
  (%make-error message irritants)
  error-object?
  (message error-object-message)
  (irritants error-object-irritants))
(define error? error-object?)

(define (%with-handlers handlers thunk)
  (let ((before (%handlers)))
    (dynamic-wind (lambda () (%handlers handlers)) thunk (lambda () (%handlers before)))))

(define (with-exception-handler handler thunk) (%with-handlers (cons handler (%handlers)) thunk))

(define (raise-continuable value)
  (let ((handlers (%handlers)))
    (cond ((pair? handlers) (%with-handlers (cdr handlers) (lambda () ((car handlers) value))))
          ((error-object? value) (apply %fail (error-object-message value) (error-object-irritants value)))
          (else (%fail "nothing handled" value)))))

;; A handler that returns leaves the value to the next one.
(define (raise value)
  (raise-continuable value)
  (%with-handlers (cdr (%handlers)) (lambda () (raise value))))

(define (error message . irritants) (raise (%make-error message irritants)))

(define-macro (guard spec . body)
  (let ((name (car spec))
        (clauses (cdr spec)))
    `((call/cc
       (lambda (%leave)
         (with-exception-handler
          (lambda (,name)
            (%leave (lambda () (cond ,@clauses ,@(if (assq 'else clauses) '() `((else (raise ,name))))))))
          (lambda () (let ((%value (let () ,@body))) (lambda () %value)))))))))
