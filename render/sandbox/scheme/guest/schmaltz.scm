;;; schmaltz: text with Scheme in it.

;; From the character after a # to a procedure that reads from the port, and gives a form to evaluate.
(define render-specials
  (make-parameter
   (list (cons #\, read)
         (cons #\@ (lambda (port) (list 'sxml->html (list 'quasiquote (read port))))))))

(define (unprintable/skip . _) (void))
(define (unprintable/backtrack char) (display #\#) (display char))

;; From a displayed value to the procedure that is called in place of printing it.
(define render-unprintables
  (make-parameter
   (list (cons "#<unspecified>" unprintable/skip) (cons "#!eof" unprintable/backtrack))))

(define render-environment (make-parameter (interaction-environment)))

(define (%displayed value)
  (cond ((string? value) value)
        ((void? value) "#<unspecified>")
        ((eof-object? value) "#!eof")
        (else (call-with-output-string (lambda (port) (display value port))))))

(define (%render-special special port environment)
  (let* ((form ((cdr special) port))
         (value (if (eof-object? form) form (eval form (or environment (render-environment)))))
         (unprintable (assoc (%displayed value) (render-unprintables)))
         (shown (if unprintable ((cdr unprintable) (car special)) value)))
    (cond ((eof-object? shown) (unprintable/backtrack (car special)))
          ((not (void? shown)) (display shown)))))

(define (render . arguments)
  (let ((port (if (pair? arguments) (car arguments) (current-input-port)))
        (environment (and (= (length arguments) 2) (cadr arguments))))
    (%nested
     (lambda ()
       (do ((text (%read-text port) (%read-text port))) ((eof-object? text))
         (display text)
         (unless (eof-object? (read-char port))
           (let ((special (assv (peek-char port) (render-specials))))
             (cond (special (read-char port) (%render-special special port environment))
                   (else (display #\#))))))))
    (void)))

(define (render-string text . rest) (apply render (open-input-string text) rest))
(define (render->string . rest) (with-output-to-string (lambda () (apply render rest))))
(define (render-string->string . rest) (with-output-to-string (lambda () (apply render-string rest))))

;;; SXML

(define %void-elements '(area base br col embed hr img input link meta source track wbr))

(define (%escaped value)
  (fold-left (lambda (text pair) (string-join (string-split text (car pair)) (cdr pair)))
             (%displayed value)
             '(("&" . "&amp;") ("<" . "&lt;") (">" . "&gt;") ("\"" . "&quot;"))))

(define (%attribute->html attribute)
  (let ((name (%escaped (car attribute)))
        (value (if (pair? (cdr attribute)) (cadr attribute) (or (null? (cdr attribute)) (cdr attribute)))))
    (cond ((not value) "")
          ((eq? value #t) (string-append " " name))
          (else (string-append " " name "=\"" (%escaped value) "\"")))))

(define (%element->html tag rest)
  (let* ((attributes? (and (pair? rest) (pair? (car rest)) (eq? (caar rest) '@)))
         (children (if attributes? (cdr rest) rest))
         (opening (string-append "<" (%escaped tag)
                                 (string-concat (map %attribute->html (if attributes? (cdar rest) '()))) ">")))
    (if (memq tag %void-elements)
        opening
        (string-append opening
                       (string-concat (map (if (memq tag '(script style)) %displayed sxml->html) children))
                       "</" (%escaped tag) ">"))))

(define (sxml->html node)
  (cond ((or (null? node) (not node) (void? node)) "")
        ((not (pair? node)) (%escaped node))
        ((eq? (car node) '@raw) (string-concat (map %displayed (cdr node))))
        ((symbol? (car node)) (%element->html (car node) (cdr node)))
        (else (string-concat (map sxml->html node)))))
