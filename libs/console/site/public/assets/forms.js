// These handlers prevent double submissions, and accidental ones by the Enter key.

document.addEventListener('submit', (event) => {
  const form = event.target;
  if (form.getAttribute('method')?.toLowerCase() !== 'post' || form.closest('[data-application-page]'))
    return;
  if (form.ariaBusy === 'true') event.preventDefault();
  form.ariaBusy = 'true';
});

// The Back button can bring a page back just as it was left.
addEventListener('pageshow', () => {
  for (const form of document.querySelectorAll('form[aria-busy]')) form.ariaBusy = null;
});

document.addEventListener('keydown', (event) => {
  const { key, target, ctrlKey, metaKey } = event;
  if (key !== 'Enter') return;
  if (target.matches('[data-no-submit], [data-choices] [type=checkbox]')) event.preventDefault();
  if (target.matches('.editor') && (ctrlKey || metaKey)) target.form.querySelector('button').click();
});

// An application's templates never see the CSRF token. Their forms get it here, if they lead to such a page.
document
  .querySelector('[data-application-page]')
  ?.addEventListener('submit', ({ target: form, submitter }) => {
    const action = new URL(
      submitter?.getAttribute('formaction') ?? form.getAttribute('action') ?? '',
      location.href,
    );
    const method = submitter?.getAttribute('formmethod') ?? form.getAttribute('method') ?? 'get';
    const isOurs = action.origin === location.origin && action.pathname === location.pathname;
    for (const earlier of form.querySelectorAll('[name=_csrf]')) earlier.remove();
    if (isOurs && method.toLowerCase() === 'post')
      form.append(document.querySelector('.operator [name=_csrf]').cloneNode());
  });
