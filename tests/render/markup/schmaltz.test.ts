import { describe, expect, it } from 'vitest';
import { hrefsOf, parseFeed, textsOf } from '../../support/pages.js';
import { useService } from '../../support/service.js';

const client = useService({
  LAZYPRESS_WORKERS: '1',
  SOURCE_DATE_EPOCH: '1600000000',
  LAZYPRESS_MAX_RENDER_BYTES: '192MiB',
});
const expand = (text) => client.fragment('a.txt.schmaltz', text);
const failure = async (text) => (await client.document('a.txt.schmaltz', text).expect(422)).body.detail;

describe('a document', () => {
  it.each([
    ['#,(define w "é")#,w, #,(+ 1 2) #,\'(a "b") #,(set! w 1)#,(display w)', 'é, 3 (a b) 1'],
    ['# a #b ##,1 #', '# a #b #1 #'],
    ['#,1 #,', '1 #,'],
    ['[#,(if #f 1)#,(when #f 1)#,(unless 1 1)#,(cond (#f 1))#,(for-each car (list))]', '[]'],
    ['#,(define (counter n) (lambda () (set! n (+ n 1)) n))#,(define c (counter 0))#,(c)#,(c)', '12'],
    ['#,(let loop ((n 20000)) (if (zero? n) "done" (loop (- n 1))))', 'done'],
    ['#,(define-macro (twice x) `(begin ,x ,x))#,(twice (display "a"))', 'aa'],
    [
      '#,(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))#,(let ((t 1) (u 2)) (swap! t u) (list t u))',
      '(2 1)',
    ],
    [
      "#,(define-syntax pairs (syntax-rules (to) ((_ (a to b ...) ...) '((b ... a) ...))))#,(pairs (1 to 2 3) (4 to))",
      '((2 3 1) (4))',
    ],
    [
      '#,(string-map char-upcase "ab") #,(modulo -1 3) #,(gcd 12 18) #,(reduce + 0 (sort \'(2 1) <))',
      'AB 2 6 3',
    ],
    [
      '#,(define x "<&>")#@(p (@ (title ,x) (hidden)) ,x (br) ,@(map (lambda (n) `(b ,n)) \'(1 2)))',
      '<p title="&lt;&amp;&gt;" hidden>&lt;&amp;&gt;<br><b>1</b><b>2</b></p>',
    ],
    ['#,(render-string "a#,1") #,(string-length (render-string->string "#,(* 5 5)"))', 'a1 2'],
    ['#,(render (open-input-string "#,1")) #,(render->string (open-input-string "#,2"))', '1 2'],
    [
      '#,(render-specials (cons (cons #\\! (lambda (p) `(string-upcase ,(read p)))) (render-specials)))#!"a" #,2',
      'A 2',
    ],
    [
      '#,(render-unprintables `(("#f" . ,unprintable/skip) ("0" . ,unprintable/backtrack)))[#,#f|#,0|#,(if #f #f)]',
      '[|#,|]',
    ],
    [
      '#,(define x 1)#,(parameterize ((render-environment (environment))) (render-string "#,(define x 2)#,x"))#,x',
      '21',
    ],
    ['#,(date-year (current-date))', '2020'],
    [
      '#,(define-record-type point (make-point y) point? (x px set-px!) (y py))#,(define p (make-point 2))#,(set-px! p 1)#,(list (px p) (py p) (point? p) (point? 1))',
      '(1 2 #t #f)',
    ],
    [
      '#,(define-values (a b) (values 1 2))#,(list b a (round 2.5) (round 3.5) (round -0.6) (lcm 4 6))',
      '(2 1 2 4 -1 12)',
    ],
    [
      '#,(list (substring "abc" 1) (string-contains "abc" "c") (string-prefix? "b" "ab") (string-suffix? "b" "ab") (string-index "ab" #\\b) (string-trim-both " a "))',
      '(bc 2 #f #t 1 a)',
    ],
    [
      "#,(list (count odd? '(1 2 3)) (delete 1 '(1 2)) (delete-duplicates '(1 2 1)) (list-index even? '(1 2)))",
      '(2 (2) (1 2) 1)',
    ],
    [
      '#,(guard (e ((string? e) 0) ((number? e) (+ e 1))) (guard (e (#f 0)) (raise 1))) #,(guard (e (else 0)) 5)',
      '2 5',
    ],
    [
      '#,(guard (e ((error? e) (cons (error-object-message e) (error-object-irritants e)))) (error "bad" 1))',
      '(bad 1)',
    ],
    ['#,(with-exception-handler (lambda (e) 2) (lambda () (+ 1 (raise-continuable 0))))', '3'],
    [
      '#,(string-append (guard (e (#t "a")) (car 1)) (guard (e (#t "b")) (render-string->string "#,(nope)")))#,1',
      'ab1',
    ],
  ])('%s', async (text, result) => expect(await expand(text)).toBe(result));

  it('keeps its definitions from the next one on the same worker', async () => {
    const draw = '#,(random-integer 1000000)';
    const first = await expand(`${draw}#,(define secret 1)#,(define car cdr)#,(set! list 0)`);
    expect(await failure('#,secret')).toMatch(/^a.txt.schmaltz:1: unbound variable: .secret/);
    expect(await expand(`${draw}|#,(car (list 1 2))`)).toBe(`${first}|1`);
  });

  it.each([
    ['a\n\n#,(+ 1', /^a.txt.schmaltz:3: .*(closed|unterminated|EOS)/i],
    ['\n#,(error "bad" 1)', /^a.txt.schmaltz:2: bad 1$/],
    ['#,(guard (e (#t 1)) 0)#,(guard (e (#f 1)) (raise 7))', /:1: nothing handled 7$/],
    [
      '#,(define (again) (guard (e (#t 0)) (render-string "#,(again)")))#,(again)',
      /LAZYPRESS_MAX_INCLUDE_DEPTH/,
    ],
    ['#,(js-eval "process")', /unbound variable: .js-eval/],
    ['#,(load "/etc/passwd")', /:1: \/etc\/passwd is outside the site/],
    ['#,(load "gone.scm")', /:1: gone.scm is not in the site/],
    ['#,(define (again) (render-string "#,(again)"))#,(again)', /LAZYPRESS_MAX_INCLUDE_DEPTH/],
    ['#,(let grow ((all (list))) (grow (cons (make-vector 1000000 0) all)))', /LAZYPRESS_MAX_RENDER_BYTES/],
  ])('%j fails, and says why', async (text, detail) => {
    expect(await failure(text)).toMatch(detail);
    expect(await expand('#,1')).toBe('1');
  });
});

describe('a site', () => {
  it('treats an expanded file as the file it stands for, after loading .schmaltz.scm', async () => {
    const site = await client.publish({
      '.schmaltz.scm': '(define who "Ada <&>")',
      'about.md.schmaltz':
        '#,(define day "2020-01-02")\n---\ndate: #,day\n---\n# About #,who\n\n#,(render (open-input-file ".part"))',
      '.part': '*#,(* 6 7)*',
      'style.css.schmaltz': 'a { color: ##,(* 3 111) }',
      'b.md': '[about](about.md)',
    });
    expect(await site.text('/about/')).toContain('<em>42</em>');
    expect(await site.text('/style.css')).toBe('a { color: #333 }');
    expect(textsOf(await site.text('/'), 'a', 'listing')).toEqual(['About Ada <&>', 'b']);
    expect(hrefsOf(await site.text('/b/'))).toContain('../about/');
    expect((await parseFeed(await site.text('/rss.xml'))).items).toMatchObject([{ content: '42' }]);
    expect(Object.keys(await site.export()).filter((name) => name.includes('schmaltz'))).toEqual([]);

    await site.write('.schmaltz.scm', '\n\n(nope)');
    expect((await site.get('/about/').expect(500)).body.detail).toMatch(/^.schmaltz.scm:3: unbound/);
  });
});

describe('an endless script', () => {
  const hasty = useService({ LAZYPRESS_MAX_RENDER_MS: '1000', LAZYPRESS_MAX_SHELL_COMMANDS: '1000000000' });

  it.each([
    ['2020-01-01-a.md.schmaltz', '# A #,(let loop () (loop))'],
    ['2020-01-01-a.st', '#while :; do :; done'],
  ])('in %s costs one page', async (name, text) => {
    const site = await hasty.publish({ [name]: text, '2021-01-01-b.md': 'B' });
    expect((await site.get('/2020-01-01-a/').expect(500)).body.detail).toContain('LAZYPRESS_MAX_RENDER_MS');
    await site.misses(['/', '/2021-01-01-b/', '/rss.xml']);
  });
});
