; RDF in ACL2: statements, names, terms and arithmetic. This book has no axioms.
;
; The axioms of the books that include it are Horn clauses over the stubs declared here. They are
; true when every stub is always true, so no set of them can make ACL2 inconsistent.

(in-package "ACL2")

;;; Statements

(defstub holds-in (model p s o) t)

(defmacro holds (p s o)
  `(holds-in :default ,p ,s ,o))

; What a rule that ends in `=> false` concludes.
(defstub inconsistent () t)

; A built-in, a negation or an aggregate holds of some terms. Only named assumptions say so.
(defstub computed-of (name arguments) t)

(defmacro computed (name &rest arguments)
  `(computed-of ,name (list ,@arguments)))

;;; Names

(defun namespace-events (prefix iri names)
  (declare (xargs :mode :program))
  (if (endp names)
      nil
    (let* ((entry (car names))
           (local-name (if (consp entry) (car entry) entry))
           (stub (intern$ (concatenate 'string iri local-name) "URI"))
           (short (if (consp entry)
                      (cadr entry)
                    (intern$ (string-upcase (concatenate 'string prefix "-" local-name))
                             "RDF"))))
      (list* `(defstub ,stub () t)
             `(defmacro ,short () '(,stub))
             (namespace-events prefix iri (cdr names))))))

; (namespace "ex" "http://example.org/" ("Man" ("man" |ex-man|))) declares a stub for each of two
; IRIs, with (ex-Man) and (|ex-man|) as their short names. Lisp ignores case outside bars.
(defmacro namespace (prefix iri names)
  `(progn ,@(namespace-events prefix iri names)))

;;; Terms
;
; A plain string is a string of its UTF-8 bytes, a canonical xsd:integer is an integer, a list is
; a list, and rdf:nil is nil.

(defmacro typed (text datatype) `(list :typed ,text ,datatype))
(defmacro tagged (text language) `(list :tagged ,text ,language))

; An xsd:decimal in its canonical form.
(defmacro decimal (value) `(list :number ,value))

; An integer or decimal that is written in another way, and so is another term.
(defmacro numeral (value text datatype) `(list :number ,value ,text ,datatype))

(defmacro compound (symbol &rest arguments) `(list :compound ,symbol ,@arguments))
(defmacro quoted-graph (&rest triples) `(list :graph ,@triples))
(defmacro quoted-variable (name) `(list :variable ,name))
(defmacro set-of (&rest members) `(list :set ,@members))
(defmacro bag-of (&rest members) `(list :bag ,@members))

;;; Arithmetic on integers and decimals, by value

(defun number-value (x)
  (if (and (consp x) (eq (car x) :number)) (cadr x) x))

(defun numericp (x)
  (rationalp (number-value x)))

(defun numeric-listp (xs)
  (if (atom xs)
      (null xs)
    (and (numericp (car xs)) (numeric-listp (cdr xs)))))

(defun number-values (xs)
  (if (atom xs) nil (cons (number-value (car xs)) (number-values (cdr xs)))))

(defun sum-of (xs)
  (if (atom xs) 0 (+ (car xs) (sum-of (cdr xs)))))

(defun product-of (xs)
  (if (atom xs) 1 (* (car xs) (product-of (cdr xs)))))

(defun least-of (xs)
  (if (atom (cdr xs)) (car xs) (min (car xs) (least-of (cdr xs)))))

(defun greatest-of (xs)
  (if (atom (cdr xs)) (car xs) (max (car xs) (greatest-of (cdr xs)))))

; A built-in holds where ACL2 finds that it does. On doubles, dates and the like it holds only by
; an assumption. In the test, z is the object's value, and x, xs, or x and y are the subject's.
(defmacro defarithmetic (name label subject test)
  `(defun ,name (s o)
     (or (and (numericp o)
              (let ((z (number-value o)))
                ,(case subject
                   (:number `(and (numericp s) (let ((x (number-value s))) ,test)))
                   (:list `(and (numeric-listp s) (let ((xs (number-values s))) ,test)))
                   (:pair `(and (numeric-listp s)
                                (equal (len s) 2)
                                (let ((x (number-value (car s))) (y (number-value (cadr s))))
                                  ,test))))))
         (computed ,label s o))))

(defarithmetic math-equalTo "math:equalTo" :number (equal x z))
(defarithmetic math-notEqualTo "math:notEqualTo" :number (not (equal x z)))
(defarithmetic math-lessThan "math:lessThan" :number (< x z))
(defarithmetic math-greaterThan "math:greaterThan" :number (> x z))
(defarithmetic math-notLessThan "math:notLessThan" :number (>= x z))
(defarithmetic math-notGreaterThan "math:notGreaterThan" :number (<= x z))
(defarithmetic math-negation "math:negation" :number (equal z (- x)))
(defarithmetic math-absoluteValue "math:absoluteValue" :number (equal z (abs x)))
(defarithmetic math-rounded "math:rounded" :number (equal z (floor (+ x 1/2) 1)))
(defarithmetic math-floor "math:floor" :number (equal z (floor x 1)))
(defarithmetic math-ceiling "math:ceiling" :number (equal z (ceiling x 1)))
(defarithmetic math-sum "math:sum" :list (equal z (sum-of xs)))
(defarithmetic math-product "math:product" :list (equal z (product-of xs)))
(defarithmetic math-min "math:min" :list (equal z (least-of xs)))
(defarithmetic math-max "math:max" :list (equal z (greatest-of xs)))
(defarithmetic math-difference "math:difference" :pair (equal z (- x y)))
(defarithmetic math-quotient "math:quotient" :pair (and (not (equal y 0)) (equal z (/ x y))))
(defarithmetic math-integerQuotient "math:integerQuotient" :pair
  (and (not (equal y 0)) (equal z (floor x y))))
(defarithmetic math-remainder "math:remainder" :pair
  (and (integerp x) (integerp y) (not (equal y 0)) (equal z (mod x y))))
(defarithmetic math-exponentiation "math:exponentiation" :pair
  (and (natp y) (equal z (expt x y))))
