import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folderOf } from '../../support/archives.js';
import { useService } from '../../support/service.js';

process.env.HOST_SECRET = 'host-secret';
const client = useService({ SOURCE_DATE_EPOCH: '1600000000', LAZYPRESS_MAX_SHELL_COMMANDS: '5000' });

const publish = (macros, files = {}) =>
  client.publish({
    '.kagami/macros': macros,
    '.kagami/head.htm': '{OUT}',
    '.kagami/tail.htm': '',
    '.src/a.md': '',
    ...files,
  });

/** What a script prints, errors included. */
const run = async (script, files) =>
  (await publish('OUT=$(sh ./script 2>&1)', { script, ...files })).text('/a.htm');

describe('a script', () => {
  it('sees no variable of the host', async () => {
    const output = await run(
      'env; set; cat /proc/self/environ; awk \'BEGIN { print ENVIRON["HOST_SECRET"] }\'; jq -n env',
    );
    expect(output).toContain('DOC_ROOT');
    expect(output).not.toMatch(/host-secret|LAZYPRESS/);
  });

  it('sees no file of the host or of another site, and writes none', async () => {
    await publish('echo other-secret > /tmp/left', { 'private.txt': 'other-secret' });
    const host = folderOf({ 'file.txt': 'host-secret' });
    const output = await run(
      `cat ${host}/file.txt /site/../..${host}/file.txt /tmp/left; ln -s ${host} /tmp/l; cat /tmp/l/*; grep -r other-secre[t] /site /tmp; ls /; echo x > ${host}/new.txt`,
    );
    expect(output).not.toMatch(/-secret/);
    expect(output).toMatch(/^bin\ndev\nsite\ntmp\nusr$/m);
    expect(existsSync(join(host, 'new.txt'))).toBe(false);
  });

  it('has no network, and no other interpreter', async () => {
    let connections = 0;
    const server = createServer().on('connection', () => connections++);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const { port } = server.address();
    const output = await run(
      `for c in curl wget node python3 js-exec sqlite3; do $c http://127.0.0.1:${port}/; done; echo > /dev/tcp/127.0.0.1/${port}`,
    );
    expect(output.match(/not found|not available/g)).toHaveLength(6);
    expect(connections).toBe(0);
  });

  it('keeps text that is not ASCII whole, by every way in', async () => {
    const macros = `while IFS=: read -r a b; do OUT="$OUT ü$a\${#b}"; done < t
      OUT="$OUT ü$(<t) ü$(head -n 1 t) $(cat t | while read l; do echo "ü$l"; done | tail -n 1)"`;
    const site = await publish(macros, { t: 'é:φφ\nÉ»:x\n' });
    expect(await site.text('/a.htm')).toBe(' üé2 üÉ»1 üé:φφ\nÉ»:x üé:φφ üÉ»:x');
  });

  it('keeps such text whole in arrays too', async () => {
    const macros = `mapfile -t a < t; readarray < t; IFS=: read -ra b < t; read -a c < /dev/null || d=end
      OUT="ü\${a[1]} \${#a[0]} ü\${MAPFILE[1]}ü\${b[1]} $d"`;
    const site = await publish(macros, { t: 'é:φφ\nÉ\n' });
    expect(await site.text('/a.htm')).toBe('üÉ 4 üÉ\nüφφ end');
  });

  it('loops over folders alone when its pattern ends in a slash, however it is run', async () => {
    const loop = 'for d in p/*/; do printf %s $d; done';
    const site = await publish(`OUT="$(${loop}) $(./loop) $(sh -c '${loop}')"`, {
      loop,
      'p/a/x': '',
      'p/b': '',
    });
    expect(await site.text('/a.htm')).toBe('p/a/ p/a/ p/a/');
    expect(await client.fragment('a.st', '#for d in /*/; do\n.b $$d\n#done')).toContain('<b>/site/</b>');
    expect(await client.fragment('a.phtml', `${loop} $$(for d in /s*/; do echo $$d; done)`)).toBe(
      `<p>${loop} /site/</p>`,
    );
    expect(await client.fragment('a.st', '.b ;;[!a])')).toContain('<b>;;[!a])</b>');
  });

  it.each(['API rate limit exceeded', 'curl: limit exceeded (429)', 'too many iterations'])(
    'that itself complains "%s" has not reached a limit',
    async (message) => {
      const site = await publish(`echo '${message}' >&2\nOUT=fine`);
      expect(site.diagnostics).toEqual([{ severity: 'warning', path: '.kagami/macros', line: 1, message }]);
      expect(await site.text('/a.htm')).toBe('fine');
    },
  );

  it('gives the same output every time', async () => {
    const script =
      'echo $RANDOM $RANDOM $$ $SECONDS; mktemp; seq 9 | shuf; printf "%(%F)T\\n" -1; stat -c %Y script';
    const output = await run(script);
    expect(output).toMatch(/2020-09-13\n1600000000$/);
    expect(await run(script)).toBe(output);
  });

  it.each([
    ['while :; do :; done', 'LAZYPRESS_MAX_SHELL_COMMANDS'],
    ['{ while :; do sleep 1; done; } 2>/dev/null', 'LAZYPRESS_MAX_SHELL_COMMANDS'],
    ['x=$(awk "BEGIN { while (1) n++ }")', 'LAZYPRESS_MAX_SHELL_COMMANDS'],
    ['x=a; while :; do x=$x$x; done', 'LAZYPRESS_MAX_OUTPUT_BYTES'],
    ['f() { f; }; f', 'recursion depth'],
  ])(
    'that runs away, as %s does, ends in a diagnostic naming the limit, while others are served',
    async (script, limit) => {
      const other = await client.publish({ 'a.md': 'A' });
      const [site] = await Promise.all([
        publish(`A=1\n${script}`, { 'x.css': '' }),
        other.get('/a/').expect(200),
      ]);
      expect(site.diagnostics).toEqual([
        { severity: 'error', path: '.kagami/macros', line: 2, message: expect.stringContaining(limit) },
      ]);
      expect((await site.get('/a.htm').expect(500)).body.detail).toContain(limit);
      await site.get('/x.css').expect(200);
    },
  );
});

describe('the commands that the sandbox adds', () => {
  const files = {
    t: 'a b\nc\n\n\nd\n',
    'p.awk': '#!/usr/bin/awk -f\n{ print $1 }',
    'p.py': '#!/usr/bin/env python3\nprint(1)',
  };

  it.each([
    ['date', 'Sun Sep 13 12:26:40 UTC 2020'],
    ["date -d '1970-01-01 UTC 86400 seconds' '+%-d %b %Y|%e|%j|%^a'", '2 Jan 1970| 2|002|FRI'],
    [
      'TZ=Europe/Lisbon date -R -d @1566280098; TZ=EST5 date -Iminutes -d 2020-01-02',
      'Tue, 20 Aug 2019 06:48:18 +0100\n2020-01-02T00:00-05:00',
    ],
    [
      "date -u -d '-2 days' +%F; date --date='1 month ago' +%F; date -d nonsense",
      "2020-09-11\n2020-08-13\ndate: invalid date 'nonsense'",
    ],
    ["stat --format '%n %s %F' t; stat --printf '%s\\n' t", 't 10 regular file\n10'],
    ['realpath .src/../t; realpath --relative-to=.src t', '/site/t\n../t'],
    [
      "echo 'scale=2; x=1.99; (x - 1.89) * 100 / 1.89; 1/2; 2^10; 7 > 3; -3.5*2' | bc; echo 7%4 | bc",
      '5.29\n.50\n1024\n1\n-7.0\n3',
    ],
    ['awk -f p.awk t | head -n -2; ./p.awk t | tail --lines=1', 'a\nc\n\nd'],
    ['awk \'BEGIN { RS = "" } { print NR ":" NF }\' t; echo é,b | awk -v RS=, \'NR == 1\'', '1:3\n2:1\né'],
    ["sed 'N;s/[\\n]/+/;q' t", 'a b+c'],
    [
      'echo a b | xargs -n1 echo -; echo a:b | cut --delimiter=: --fields=2; find -L . -name t',
      '- a\n- b\nb\n./t',
    ],
    ['echo "*é*" | markdown; cmp -s t t && uname', '<p><em>é</em></p>\nLinux'],
    ['trap : EXIT; f=$(mktemp); echo x > $f; cp $f t; rm -r .src; mkdir .src; cat t; ls .src', 'x'],
    ['./p.py 2>&1 | grep -c python3', '1'],
    ['mkdir -p /tmp/d/{a,"b c"}; cd /tmp/d; touch f; for d in */\ndo echo "$d"; done', 'a/\nb c/'],
    [String.raw`echo 'Olá É World!' | sed 's/.*/\L&/; s/[^[:alnum:]]\+/-/g'`, 'olá-é-world-'],
    [String.raw`echo 'é b-c' | sed -E -e 's/\b(.)/\u\1/g' -e 's|[|-]|\U&x\Ey|'`, 'É B-XyC'],
    [String.raw`echo 'aab foo' | sed 's/\(a\)\1/X/'; echo 'ab a' | sed 's/\<a\>/Y/;1q'`, 'Xb foo\nab Y'],
    [String.raw`sed -z 's/\n/,/2g' t; sed -i '2s/./\u&/' t; sed -n '/C/s/\(.\)/\l\1\1/p' t`, 'a b\nc,,,d,cC'],
    [String.raw`sed 's/a/\U&/;q' t`, 'A b'],
    [
      String.raw`echo 'a (b) (c)' | grep -oP '(?<=\().(?=\))'; grep -oP 'a \K.(?=$)' t t; grep -c '\<b\>' t`,
      'b\nc\nt:b\nt:b\n1',
    ],
    [
      String.raw`expr éb.md : '\(.*\)\.md'; expr éb : '.*'; expr 1 + 2; expr match a b || echo no`,
      'éb\n2\n3\n0\nno',
    ],
    [String.raw`printf 'a\nb\0é\0' | sort -zr | tr '\0\012' '|_'; sort -R t | wc -l`, 'é|a_b|5'],
    [
      "head -qn1 t t | uniq -c | cut -c7-; head -n2 t | paste -sd,; head -n1 t | xargs -I% echo '<%>'",
      '2 a b\na b,c\n<a b>',
    ],
    [
      `awk 'NR == FNR { seen[$1]; next } $1 in seen && $1 { print "{x[1]}" $1 > "/dev/stdout" }' t t`,
      '{x[1]}a\n{x[1]}c\n{x[1]}d',
    ],
    [
      String.raw`for x in 12 1a '*' ''; do case "$x" in
        \*) echo star ;; # "A comment"
        '' | *[!0-9]*) echo "[!$x]" ;;
        *) [[ -n $x && $x != *[!0-9]* ]] && echo 'a!' | sed -E 's/(b|[!?])/ number/'
      esac; done`,
      'a number\n[!1a]\nstar\n[!]',
    ],
    [String.raw`printf %s 'a\&/[*' | sed 's/[][&/\*]/\\&/g; s/a/\x27/'`, String.raw`'\\\&\/\[\*`],
    [
      String.raw`echo '* a$b^|{X}' | sed 's/^*/-/; s/a$b^/c/; s|\||/|' | sed -E 's/{X}/y/; s/ {1,2}/_/'`,
      '-_c/y',
    ],
    ['grep -qs c no t && grep -H d t; grep -s c no || sort -uk1,1 t | tail -n 1', 't:d\nd'],
    [`awk 'length == 1 && !/length/ { print x, length, "length" }' x=1 t`, '1 1 length\n1 1 length'],
    [
      `echo 'a|b.c|d' | awk 'BEGIN { FS = OFS = "|" } { print $3, $2 }' | awk -F. '{ print $1 }' | awk -v FS='|' '{ print $2 $1 }'`,
      'bd',
    ],
    [String.raw`echo 'a ab' | sed 's/\<a\>/\<b\>/;1q'`, '<b> ab'],
    [String.raw`echo a | sed '1i\<ul>' | grep -c '<ul>'`, '1'],
    ["printf a > x; printf b > y; sed 's/^/-/' x y", '-a\n-b'],
    [String.raw`echo a | sed 's/a/\2/'`, String.raw`sed: \2 refers to no group`],
    [String.raw`printf 'ab\na\n' | sed -n '/\<a\>/='`, '2'],
    [`f='%(%Y)'; printf "\${f}T" -1`, '2020'],
    ['date --rfc-822 -d @0', 'Thu, 01 Jan 1970 00:00:00 +0000'],
  ])('%s', async (script, expected) => {
    expect(await run(script, files)).toBe(expected);
  });

  it('are all in the manual', async () => {
    const manual = readFileSync('docs/sandbox.md', 'utf8');
    const commands = (await run('ls /usr/bin')).split('\n').filter((name) => !name.startsWith('__'));
    expect(commands.length).toBeGreaterThan(60);
    expect(commands.filter((name) => !new RegExp(`[\`\\s]${name}[\`\\s]`).test(manual))).toEqual([]);
  });
});
