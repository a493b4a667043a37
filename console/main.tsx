import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hasStatus, request, token } from './client.js';
import { Button, Field, Form } from './parts.js';
import { Reference } from './reference.js';
import { SiteView } from './site-view.js';
import { SitesView } from './sites.js';
import { StatusLine, showStatus } from './status.js';

/** Splits `#/sites/blog/files/a.md` into the site, `blog`, and the rest, `files/a.md`. */
const SITE_ROUTE = /^#\/sites\/([\w-]+)\/?(.*)/;

function Console(): VNode {
  const [hash, setHash] = useState(location.hash);
  const [isSignedIn, setSignedIn] = useState(token.get() !== null);
  useEffect(() => {
    addEventListener('hashchange', () => setHash(location.hash));
    // The status line is about the current view, so following a link to another view clears it.
    addEventListener('click', ({ target }) => (target as Element).closest('a[href^="#"]') && showStatus(''));
  }, []);

  async function signOut(): Promise<void> {
    token.forget();
    setSignedIn(false);
  }

  const [, site, rest = ''] = SITE_ROUTE.exec(hash) ?? [];
  return (
    <>
      <header>
        <strong>lazypress</strong>
        <nav aria-label="Console">
          <a href="#/">Sites</a> <a href="#/api">API</a>
        </nav>
        {isSignedIn && (
          <Button action={signOut} kind="quiet">
            Sign out
          </Button>
        )}
      </header>
      <main>
        <StatusLine />
        {hash === '#/api' ? (
          <Reference />
        ) : !isSignedIn ? (
          <SignIn onSignedIn={() => setSignedIn(true)} />
        ) : site ? (
          <SiteView key={site} name={site} rest={rest} />
        ) : (
          <SitesView />
        )}
      </main>
    </>
  );
}

function SignIn({ onSignedIn }: { onSignedIn(): void }): VNode {
  useEffect(() => document.querySelector('input')?.focus(), []);
  async function submit(read: (name: string) => string): Promise<void> {
    token.set(read('token').trim());
    // A deploy token is not allowed to list the sites, so a 403 still means that the token is valid.
    await request('GET', '/sites?limit=1').catch((error: unknown) => {
      if (hasStatus(error, 403)) return;
      token.forget();
      throw error;
    });
    showStatus('');
    onSignedIn();
  }
  return (
    <div class="card narrow">
      <h1>Sign in</h1>
      <Form submit={submit} button="Sign in">
        <Field
          label="Token"
          name="token"
          type="password"
          isRequired
          hint="The admin token, or a deploy token. It is kept until this tab closes."
        />
      </Form>
    </div>
  );
}

render(<Console />, document.getElementById('console') as HTMLElement);
