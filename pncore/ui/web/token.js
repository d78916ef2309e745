// Hands the browser's token to a server that got no cookie with the connection, as behind a proxy
// that drops cookies. A browser that has none yet keeps the one on offer, for its other tabs too.

export default function ({ data: { name, offered }, parentElement, setStateValue }) {
  // Streamlit may call this again. A second answer would run the page anew, and clear its notices.
  if (parentElement.hasAnswered) return;
  parentElement.hasAnswered = true;
  const cookie = document.cookie.split("; ").find((pair) => pair.startsWith(`${name}=`));
  let token = cookie?.slice(name.length + 1) ?? offered;
  try {
    // The cookie comes second: a server that never sees it replaces it at each reload.
    token = localStorage.getItem(name) ?? token;
    localStorage.setItem(name, token);
  } catch {
    // The browser forbids storage.
  }
  setStateValue("token", token);
}
