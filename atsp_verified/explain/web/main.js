// The page shows as much as the certificate has, and as the checker got through.

showVerdict();
if (scene && !data.step) showAnswer();
if (data.trips?.length) showItinerary();
if (data.search) new SearchView();
let [stepper, followCall] = [null, null];
if (!data.step && scene?.sets && largeBlocks().length) {
  followCall = showTrees((number) => {
    stepper.open(number);
    stepper.element.scrollIntoView();
  });
}
if (scene?.calls?.some((call) => call.run)) stepper = new Stepper();
if (data.step) showPair();
if (stepper) showSymbols();
if (data.rules) showRules();

// The sections did not exist when the browser looked for the address's target.
function follow(hash) {
  if (!stepper?.follow(hash) && !followCall?.(hash) && !followRoute(hash)) document.getElementById(hash.slice(1))?.scrollIntoView();
}
window.addEventListener("hashchange", () => follow(location.hash));
if (location.hash) follow(location.hash);

// A link to the present address changes nothing, so no event would follow. And in a notebook's frame
// the page has no address of its own: a link would load the notebook's.
const framed = location.protocol === "about:";
document.addEventListener("click", (event) => {
  const hash = event.target.closest("a[href^='#']")?.getAttribute("href");
  if (!hash || !(framed || hash === location.hash)) return;
  event.preventDefault();
  follow(hash);
});
