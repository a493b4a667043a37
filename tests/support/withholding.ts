/**
 * By kind of site, every way in which an author can keep something back. A way takes a name of its own and a secret
 * word, and gives the files that hide the word. `page` gives an ordinary page with a word in the same place.
 */

const yaml = (head, body) => `---\n${head}\n---\n${body}\n`;

/** A page that has the word in its title, its description, a tag and its text. */
const post = (word, head = '') =>
  yaml(
    `title: ${word}\ndescription: ${word}\ntags: [${word}]\n${/^date:/m.test(head) ? '' : 'date: 2020-01-02\n'}${head}`,
    `## ${word}\n\n${word}`,
  );

const toml = (word, head = '') => `+++\ntitle = "${word}"\ndate = 2020-01-02\n${head}\n+++\n${word}\n`;

/** Ways that are one key of front matter each, in a page at `pathOf` its name. */
const byKeys = (pathOf, ...heads) =>
  Object.fromEntries(heads.map((head) => [head, (name, word) => ({ [pathOf(name)]: post(word, head) })]));

/** Ways that are a path each, in which `%` stands for the name. */
const byPaths = (...paths) =>
  Object.fromEntries(
    paths.map((path) => [path, (name, word) => ({ [path.replace('%', name)]: post(word) })]),
  );

/** Ways that are a part of a page that is itself published, in which `%` stands for the word. */
const byParts = (pathOf, ...texts) =>
  Object.fromEntries(
    texts.map((text) => [
      text,
      (name, word) => ({ [pathOf(name)]: yaml('title: Open', text.replace('%%%', word)) }),
    ]),
  );

export const WITHHOLDING = {
  plain: {
    config: { _redirects: '/private/* /404.html 404!' },
    page: (name, word) => ({ [`${name}.md`]: post(word) }),
    ways: {
      ...byKeys((name) => `${name}.md`, 'draft: true', 'published: false', 'publish: false', 'status: draft'),
      ...byPaths('_drafts/%.md', '%.md~', '%.md.bak', '.hidden/%.md', 'private/%.md'),
      unreadable: (name, word) => ({
        [`${name}.md`]: post(word, 'draft: true\na: ['),
        [`${name}.assets/a.txt`]: word,
      }),
      bundle: (name, word) => ({ [`${name}/index.md`]: post(word, 'draft: true'), [`${name}/a.txt`]: word }),
    },
  },

  literate: {
    config: { 'lazypress.yaml': 'dialect: literate\nliterate: {exclude: [private/]}' },
    page: (name, word) => ({ [`${name}.md`]: post(word) }),
    ways: { ...byKeys((name) => `${name}.md`, 'draft: true'), ...byPaths('private/%.md', '%.md~') },
  },

  hugo: {
    config: {
      'hugo.toml': `ignoreFiles = ['\\.private\\.md$']
disableLanguages = ["fr"]
languages.en.weight = 1
languages.de.cascade.draft = true
languages.es.disableKinds = ["page"]
mediaTypes."text/markdown".suffixes = ["md", "txt2"]
frontmatter.date = [":filename", ":default"]
[[module.mounts]]
source = "content"
target = "content"
excludeFiles = ["unmounted/**"]`,
      'config/production/more/cascade.yaml': '- params: {draft: true}\n  target: {path: /wip/**}',
      'themes/t/layouts/shortcodes/aside.html': '{{ if .Inner }}{{ end }}',
      'layouts/_shortcodes/local.html': '{{ if hugo.IsServer }}{{ .Inner }}{{ end }}',
    },
    page: (name, word) => ({ [`content/${name}.md`]: post(word) }),
    ways: {
      ...byKeys(
        (name) => `content/${name}.md`,
        'draft: true',
        'Draft: "true"',
        'draft: perhaps',
        'published: false',
        'date: 2999-01-01',
        'publishDate: 2999-01-01',
        'publishDate: next week',
        'expiryDate: 2020-01-03',
        'headless: true',
        'build: {render: never}',
        '_build: {render: false}',
        'outputs: [json]',
        'password: word',
        'sites: {matrix: {roles: [member]}}',
      ),
      ...byPaths(
        'content/%.private.md',
        'content/unmounted/%.md',
        'content/wip/%.md',
        'content/%.fr.md',
        'content/%.de.md',
        'content/%.es.md',
        'content/%.md~',
        'content/%.md.bak',
        'content/%.adoc',
        'archetypes/%.md',
      ),
      ...byParts(
        (name) => `content/${name}.md`,
        '<!-- %%% -->',
        '{{< aside >}}%%%{{< /aside >}}',
        '{{% local %}}%%%{{% /local %}}',
        '{{% comment %}}%%%{{% /comment %}}',
        '{{% hugo-encryptor "a" %}}%%%{{% /hugo-encryptor %}}',
      ),
      title: (name, word) => ({ [`content/${name}.md`]: `{{< aside >}}\n# ${word}\n{{< /aside >}}` }),
      dateInName: (name, word) => ({ [`content/2999-01-01-${name}.md`]: word }),
      suffix: (name, word) => ({ [`content/${name}.txt2`]: post(word, 'draft: true') }),
      capital: (name, word) => ({
        [`content/${name}/Index.md`]: post(word, 'draft: true'),
        [`content/${name}/a.txt`]: word,
      }),
      term: (name, word) => ({
        [`content/tags/${word}/_index.md`]: yaml('draft: true', ''),
        [`content/${name}.md`]: yaml(`tags: [${word}]`, ''),
      }),
      json: (name, word) => ({ [`content/${name}.md`]: `{\n"draft": true }\n${word}` }),
      html: (name, word) => ({ [`content/${name}.html`]: post(word, 'draft: true') }),
      cascade: (name, word) => ({
        [`content/${name}/_index.md`]: yaml('cascade: {build: {render: never}}', ''),
        [`content/${name}/deep/a.md`]: post(word),
      }),
      bundle: (name, word) => ({
        [`content/${name}/index.md`]: post(word, 'expiryDate: 2020-01-03'),
        [`content/${name}/b.md`]: post(word),
        [`content/${name}/c/d.txt`]: word,
      }),
      resources: (name, word) => ({
        [`content/${name}/index.md`]: yaml('build: {publishResources: false}', ''),
        [`content/${name}/b.md`]: post(word),
        [`content/${name}/c.txt`]: word,
      }),
    },
  },

  zola: {
    config: {
      'config.toml':
        'languages.fr.title = "F"\nbase_url = "https://z.example"\nignored_content = ["*.private.md"]\nignored_static = ["*.key"]',
    },
    page: (name, word) => ({ [`content/${name}.md`]: toml(word) }),
    ways: {
      draft: (name, word) => ({ [`content/${name}.md`]: toml(word, 'draft = true') }),
      unrendered: (name, word) => ({ [`content/${name}.md`]: toml(word, 'render = false') }),
      ignored: (name, word) => ({
        [`content/a/${name}.private.md`]: toml(word),
        [`static/a/${name}.key`]: word,
      }),
      section: (name, word) => ({
        [`content/${name}/_index.md`]: '+++\ndraft = true\n+++',
        [`content/${name}/b/index.md`]: toml(word),
        [`content/${name}/b/c.txt`]: word,
        [`content/${name}/d.fr.md`]: toml(word),
      }),
      loose: (name, word) => ({ [`content/${name}/a.txt`]: word }),
    },
  },

  mdbook: {
    // A chapter is listed if it is right in src/. The others are listed too, but in a comment.
    config(files) {
      const chapters = Object.keys(files).filter((path) => path.endsWith('.md'));
      const entries = chapters.map((path) => `- [A](${path.slice('src/'.length)})`);
      const summary = entries.map((entry) => (entry.includes('/') ? `\n<!--\n${entry}\n-->\n` : entry));
      return { 'book.toml': '[build]\nbuild-dir = "src/out"', 'src/SUMMARY.md': summary.join('\n') };
    },
    page: (name, word) => ({ [`src/${name}.md`]: post(word) }),
    ways: byPaths('src/notes/%.md', 'src/%.md~', 'src/%.md.orig', 'src/out/%.html', '%.txt'),
  },

  obsidian: {
    config: {
      '.obsidian/publish.json': '{"excluded": ["Journal"]}',
      '.obsidian/templates.json': '{"folder": "Templates"}',
    },
    page: (name, word) => ({ [`${name}.md`]: post(word) }),
    ways: {
      ...byKeys(
        (name) => `${name}.md`,
        'publish: false',
        'dg-publish: false',
        'publish: later',
        'draft: true',
        'related: [unclosed',
      ),
      ...byPaths(
        'Journal/%.md',
        'Journal/%.txt',
        'Templates/%.md',
        '.trash/%.md',
        '%.md~',
        '%.canvas',
        '%.base',
        '%.excalidraw.md',
      ),
      comment: (name, word) => ({
        [`${name}.md`]: yaml(`description: "A %%${word}%%"`, `Open %% #${word} ${word} %%`),
      }),
      embed: (name, word) => ({
        [`${name}.md`]: post(word, 'publish: false'),
        [`${name}-open.md`]: `![[${name}]]`,
      }),
      ...Object.fromEntries(
        ['![[%]]', '![](<%>)', '[a][r]\n\n[r]: <%>', "<a href='%'>a</a>", '%% [[%]] %%'].map((mention) => [
          mention,
          (name, word) => ({
            [`${name}.md`]: yaml('publish: false', mention.replace(/(?<!%)%(?!%)/, `${name} (1).txt`)),
            [`files/${name} (1).txt`]: word,
          }),
        ]),
      ),
    },
  },

  jekyll: {
    config: {
      '_config.yml': `exclude: [excluded]
plugins: [jekyll-feed, jekyll-sitemap]
collections: {notes: {output: false}}
defaults: [{scope: {path: wip}, values: {published: false}}]`,
      'lazypress.yaml': 'dialect: jekyll\nsearch: true',
      'index.html':
        '---\n---\n{% for a in site.posts %}{{ a.content }}{% endfor %}{{ site.pages | map: "title" }}',
    },
    page: (name, word) => ({ [`_posts/2020-01-02-${name}.md`]: post(word) }),
    ways: {
      ...byKeys(
        (name) => `_posts/2020-01-02-${name}.md`,
        'published: false',
        'date: 2999-01-01',
        'published: false\nbroken: [',
      ),
      ...byPaths(
        '_drafts/%.md',
        'excluded/%.md',
        'wip/%.md',
        '_notes/%.md',
        '_%.md',
        '%.md~',
        '_site/%.html',
      ),
    },
  },

  mkdocs: {
    config: {
      'mkdocs.yml': `site_name: S
exclude_docs: /excluded/
draft_docs: "*.wip.md"
hooks: [hook.py]
markdown_extensions: [{pymdownx.critic: {mode: accept}}]
plugins:
  - macros
  - material/meta
  - encryptcontent
  - i18n: {languages: [{locale: de, build: false}]}
  - blog: {draft_if_future_date: true, draft: !ENV [DRAFTS, true]}
  - file-filter: {exclude_tag: [internal]}
  - group:
      enabled: !ENV CI
      plugins: [{exclude: {glob: ["*-internal.md"], regex: ['.*\\.secret\\.md$']}}]`,
    },
    page: (name, word) => ({ [`docs/blog/posts/${name}.md`]: post(word) }),
    ways: {
      ...byKeys((name) => `docs/blog/posts/${name}.md`, 'draft: true', 'date: 2999-01-01'),
      ...byKeys((name) => `docs/${name}.md`, 'password: word', 'level: staff', 'private: true'),
      ...byPaths(
        'docs/excluded/%.md',
        'docs/a/%.wip.md',
        'docs/a/b/%-internal.md',
        'docs/a/%.secret.md',
        'docs/templates/%.md',
        'docs/%.de.md',
        'docs/%.md~',
        '%.md',
      ),
      ...byParts(
        (name) => `docs/${name}.md`,
        '{# %%% #}',
        '{% if staff %}%%%{% endif %}',
        '{>>%%%<<}',
        '{--%%%--}',
      ),
      title: (name, word) => ({ [`docs/${name}.md`]: `{%+ if staff %}\n# ${word}\n{% endif %}` }),
      tag: (name, word) => ({ [`docs/${name}.md`]: yaml('tags: [internal]', word) }),
      meta: (name, word) => ({
        [`docs/blog/posts/${name}/.meta.yml`]: `draft: true\nnote: ${word}`,
        [`docs/blog/posts/${name}/b/a.md`]: post(word),
      }),
      readme: (name, word) => ({ [`docs/${name}/index.md`]: '', [`docs/${name}/README.md`]: post(word) }),
      snippet: (name, word) => ({ [`docs/${name}.md`]: `--8<-- "${name}.txt"`, [`${name}.txt`]: word }),
    },
  },
};
