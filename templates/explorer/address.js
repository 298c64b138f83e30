// What the reader has selected, filtered and pinned, kept in the address so that it outlives a reload.
// It is in the query, which the page's own links leave alone.

function makeAddress(onReturn) {
  // Browsers ignore a page that rewrites its address too often.
  const PAUSE_MS = 100;
  let waiting = null, isPaused = false;

  function flush() {
    isPaused = waiting !== null;
    if (!isPaused) return;
    const address = new URL(location.href);
    address.search = new URLSearchParams(Object.entries(waiting).filter(([, value]) => value !== ""));
    waiting = null;
    try {
      history.replaceState(null, "", address);
    } catch {
      // A page that is shown in a preview has no address of its own.
    }
    setTimeout(flush, PAUSE_MS);
  }

  const read = () => Object.fromEntries(new URLSearchParams(location.search));
  addEventListener("popstate", () => onReturn(read()));
  return {
    read,
    write(state) {
      waiting = state;
      if (!isPaused) flush();
    },
  };
}
