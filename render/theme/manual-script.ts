/// <reference lib="dom" />
/** Runs in the reader's browser. Pages read and navigate without it. */

for (const block of document.querySelectorAll('article pre')) {
  const button = Object.assign(document.createElement('button'), {
    className: 'copy',
    type: 'button',
    textContent: 'Copy',
  });
  button.addEventListener('click', async () => {
    const isCopied = await navigator.clipboard?.writeText(block.textContent ?? '').then(
      () => true,
      () => false,
    );
    // A sandboxed page has no clipboard, so there the code is selected for the reader to copy.
    if (!isCopied) getSelection()?.selectAllChildren(block);
    button.textContent = isCopied ? 'Copied' : 'Selected';
    setTimeout(() => Object.assign(button, { textContent: 'Copy' }), 1500);
  });
  const frame = Object.assign(document.createElement('div'), { className: 'copyable' });
  block.replaceWith(frame);
  frame.append(block, button);
}

const sidebar = document.querySelector<HTMLElement>('.sidebar');
const current = sidebar?.querySelector<HTMLElement>('[aria-current]');
if (sidebar && current) sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 2;
