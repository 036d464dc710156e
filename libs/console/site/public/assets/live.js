// Parts of a page are brought up to date by fetching a whole page and taking the elements of the same id.

const TYPING_MILLIS = 120;
const POLL_MILLIS = 1000;

/** Counts searches, so that an answer which a later search has overtaken is dropped. */
let searches = 0;

/** Fetches and parses a page. It returns null if the server cannot be reached. */
async function fetchPage(url) {
  const token = document.querySelector('[name=_csrf]').value;
  let page = null;
  try {
    const response = await fetch(url, { headers: { 'X-CSRF-Token': token } });
    if (response.status === 401) location.reload();
    if (response.status < 502) page = new DOMParser().parseFromString(await response.text(), 'text/html');
  } catch {
    // The offline notice, shown below, reports the failure.
  }
  document.getElementById('offline').hidden = page !== null;
  return page;
}

function isInUse(region) {
  const selection = getSelection();
  return (
    region.querySelector(':focus-visible, :active') ||
    (!selection.isCollapsed && selection.containsNode(region, true))
  );
}

async function update(mayReplace) {
  const search = searches;
  const page = await fetchPage(location.href);
  if (!page || search !== searches) return;
  const regions = [...document.querySelectorAll('[data-live]')];
  const fresh = [...page.querySelectorAll('[data-live]')];
  const idsOf = (elements) => elements.map(({ id }) => id).join();
  // Different regions mean that a job has ended or a canary has begun or ended, so the whole page reloads.
  if (idsOf(regions) !== idsOf(fresh)) return location.reload();
  regions.forEach((region, at) => {
    if (mayReplace(region) && region.innerHTML !== fresh[at].innerHTML)
      region.replaceChildren(...fresh[at].childNodes);
  });
}

async function refreshEvery(millis) {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, millis));
    if (!document.hidden) await update((region) => !isInUse(region));
  }
}

/** Keeps one region of an otherwise still page up to date, from another page that has it too. */
async function poll(region) {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
    const page = !document.hidden && (await fetchPage(region.dataset.poll));
    if (!page) continue;
    const fresh = page.getElementById(region.id);
    if (!fresh) return location.reload();
    if (!isInUse(region)) region.replaceChildren(...fresh.childNodes);
  }
}

function searchAsTyped(form) {
  let timer;
  form.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      searches++;
      history.replaceState(null, '', `?${new URLSearchParams(new FormData(form))}`);
      update(() => true);
    }, TYPING_MILLIS);
  });
}

/** A closed folder or diff holds only a link until it is opened. */
async function load({ target: details }) {
  if (!details.open || !details.dataset.load) return;
  const content = details.lastElementChild;
  const fresh = (await fetchPage(details.dataset.load))?.getElementById(content.id);
  if (!fresh) return;
  content.replaceWith(fresh);
  delete details.dataset.load;
}

const refreshed = document.querySelector('[data-refresh]');
if (refreshed) refreshEvery(Number(refreshed.dataset.refresh));
document.querySelectorAll('[data-poll]').forEach(poll);
document.querySelectorAll('[data-search]').forEach(searchAsTyped);
document.addEventListener('toggle', load, true);

// A job's result is shown once, so that reloading the page shows how things are now.
const address = new URL(location.href);
if (address.searchParams.has('job') && !document.getElementById('progress')) {
  address.searchParams.delete('job');
  history.replaceState(null, '', address);
}

const tree = document.querySelector('.tree');
const current = tree?.querySelector('[aria-current=page]');
if (current) tree.scrollTop = current.offsetTop - tree.clientHeight / 2;
