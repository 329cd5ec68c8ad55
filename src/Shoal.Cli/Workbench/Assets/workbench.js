// @ts-check
// The page is drawn by the server. This sends it what the user does, puts the regions that come back in place, and shows charts' values.

/** @typedef {{ act: string, key: string, values: string[], file: string, version: string, seed: string, gesture: string }} Action */
/** @typedef {{ id: string, html: string | null, mark: string | null, label: string | null, resets: boolean }} Update */
/** @typedef {{ address?: string, title?: string, lang?: string, regions?: Update[], answered?: number }} Reply */
/** @typedef {[heading: string, points: [x: number, y: number, words: string][]]} Series */

/** Milliseconds after the last key, at which what has been typed takes effect. */
const typingPause = 500;
const veilPause = 200;
const edits = ["set", "put", "merge", "add", "undo", "redo", "restore"];
const boxes = "input:not([type=checkbox]), textarea";
const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const nearest = (/** @type {Event} */ event, /** @type {string} */ selector) =>
  event.target instanceof Element ? event.target.closest(selector) : null;

// Actions go one at a time. While one is unanswered, a slider's later values replace its earlier ones.

/** @type {WebSocket} */ let socket;
/** @type {{ action: Action, source: Element | null }[]} */ let queue = [];
/** @type {{ action: Action, source: Element, timer: number } | null} */ let typing = null;
let gesture = 0;
let veiling = 0;

function connect() {
  socket = new WebSocket(`ws://${location.host}/tab${location.search}`);
  socket.onopen = () => document.body.classList.remove("offline");
  socket.onmessage = (event) => receive(JSON.parse(event.data));
  socket.onclose = () => {
    document.body.classList.add("offline");
    queue = [];
    setTimeout(connect, 3000);
  };
}

/** @returns {Action} */
function actionOf(/** @type {Element} */ source, /** @type {string[]} */ values, act = source.getAttribute("data-act") ?? "") {
  const file = source.closest("[data-file]");
  return {
    act,
    values,
    key: source.getAttribute("data-key") ?? "",
    seed: source.getAttribute("data-seed") ?? "",
    file: file?.getAttribute("data-file") ?? "",
    version: file?.getAttribute("data-version") ?? "",
    gesture: source.matches(boxes) ? String(gesture) : "",
  };
}

function send(/** @type {Action} */ action, /** @type {Element | null} */ source = null) {
  finishTyping();
  if (socket.readyState !== WebSocket.OPEN) return;
  if (queue.length > 1 && action.gesture && queue[queue.length - 1].source === source) queue.pop();
  if (queue.push({ action, source }) === 1) socket.send(JSON.stringify(action));
  showPending();
}

function finishTyping() {
  const typed = typing;
  typing = null;
  if (typed) {
    clearTimeout(typed.timer);
    send(typed.action, typed.source);
  }
}

/** Results are in doubt from the first key, before the server has heard of it. They are veiled only if that lasts, so that they do not flash. */
function showPending() {
  const waiting = typing ? [...queue, typing] : queue;
  const isPending = waiting.some((one) => edits.includes(one.action.act));
  document.body.toggleAttribute("data-pending", isPending);
  document.body.setAttribute("aria-busy", String(waiting.length > 0));
  if (isPending || document.querySelector("[data-mark=stale]")) {
    veiling ||= setTimeout(() => document.body.classList.add("veiled"), veilPause);
  } else {
    clearTimeout(veiling);
    veiling = 0;
    document.body.classList.remove("veiled");
  }
}

function receive(/** @type {Reply} */ reply) {
  if (reply.address) {
    const isFirst = !element("root").querySelector("main");
    if (isFirst) history.replaceState(null, "", reply.address);
    else if (reply.address !== `/${location.search}`) history.pushState(null, "", reply.address);
    document.title = reply.title ?? "";
    document.documentElement.lang = reply.lang ?? "";
    element("root").querySelector("main")?.replaceChildren();
    scrollTo(0, 0);
  }
  reply.regions?.forEach(update);
  if (reply.answered) {
    queue.shift();
    if (queue.length > 0) socket.send(JSON.stringify(queue[0].action));
  }
  showPending();
}

/** @type {Map<string, Element>} Those within the region that is being changed. */ let regions = new Map();

function update(/** @type {Update} */ { id, html, mark, label, resets }) {
  const region = document.getElementById(id);
  if (!region) return;
  if (html !== null) {
    const fresh = document.createElement("template");
    fresh.innerHTML = html;
    regions = new Map([...region.querySelectorAll("[data-region]")].map((inner) => [inner.id, inner]));
    morph(region, fresh.content, resets);
    showValue(null);
  }
  region.setAttribute("data-mark", mark ?? "");
  region.setAttribute("data-label", label ?? "");
}

/** Changes a node's children into others. Those that stay keep their focus, their scrolling and what is being typed in them. */
function morph(/** @type {Node} */ parent, /** @type {Node} */ fresh, /** @type {boolean} */ resets) {
  const idOf = (/** @type {Node} */ node) => (node instanceof Element ? node.getAttribute("id") : null) ?? "";
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map(idOf));
  const unused = [...parent.childNodes].filter((node) => !idOf(node) || ids.has(idOf(node)));
  const kept = wanted.map((node) => {
    const region = node instanceof Element && node.hasAttribute("data-region") && regions.get(idOf(node));
    const place = unused.findIndex((old) => old.nodeName === node.nodeName && idOf(old) === idOf(node));
    const [old] = place < 0 ? [] : unused.splice(place, 1);
    return region || (old ? changed(old, node, resets) : adopted(node));
  });
  [...parent.childNodes].filter((node) => !kept.includes(node)).forEach((node) => node.remove());
  kept.forEach((node, i) => parent.childNodes[i] === node || parent.insertBefore(node, parent.childNodes[i] ?? null));
}

/** The server sends a region only when it changes, so one that moves must take its contents along. */
function adopted(/** @type {ChildNode} */ node) {
  if (node instanceof Element) {
    node.querySelectorAll("[data-region]").forEach((slot) => regions.has(slot.id) && slot.replaceWith(regions.get(slot.id) ?? slot));
  }
  return node;
}

function changed(/** @type {ChildNode} */ old, /** @type {ChildNode} */ fresh, /** @type {boolean} */ resets) {
  if (!(old instanceof HTMLElement && fresh instanceof HTMLElement)) return old.isEqualNode(fresh) ? old : fresh;
  const isInUse = !resets && (typing?.source === old || queue.slice(1).some((one) => one.source === old) || (old === document.activeElement && old.matches(boxes)));
  if (isInUse && old.matches("[type=range]")) {
    old.setAttribute("aria-valuetext", fresh.getAttribute("aria-valuetext") ?? "");
    return old;
  }
  const isNewValue = old.getAttribute("value") !== fresh.getAttribute("value");
  old.getAttributeNames().filter((name) => !fresh.hasAttribute(name) && name !== "open").forEach((name) => old.removeAttribute(name));
  [...fresh.attributes].filter(({ name, value }) => old.getAttribute(name) !== value).forEach(({ name, value }) => old.setAttribute(name, value));
  const chosen = fresh instanceof HTMLSelectElement ? fresh.selectedIndex : 0;
  morph(old, fresh, resets);
  if (old instanceof HTMLSelectElement) old.selectedIndex = chosen;
  if (isInUse || !(old.hasAttribute("data-act") || isNewValue)) return old;
  if (old instanceof HTMLInputElement && old.type === "checkbox") old.checked = old.defaultChecked;
  else if (old instanceof HTMLInputElement || old instanceof HTMLTextAreaElement) old.value = old.defaultValue;
  return old;
}

// What the user does.

function go(/** @type {string} */ query) {
  send(actionOf(document.body, [query], "view"));
}

/** The server is told what each was saved as, and what it was called. Pasted cells have no name of their own. */
async function upload(/** @type {File[]} */ files, areNamed = true) {
  const names = [];
  const language = new URLSearchParams(location.search).get("lang");
  document.body.setAttribute("aria-busy", "true");
  for (const file of files) {
    // The server is asked first, so that a file past the limit is refused before it is sent.
    const address = `/upload?lang=${language}&name=${encodeURIComponent(file.name)}&length=${file.size}`;
    const ask = (/** @type {File | null} */ body) => fetch(address, { method: "PUT", body }).then((response) => response.json());
    /** @type {{ name?: string, fault?: string }} */
    const saved = await ask(null)
      .then((first) => (first.fault ? first : ask(file)))
      .catch((error) => ({ fault: `${file.name}: ${error.message}` }));
    if (!saved.name) return send(actionOf(document.body, [saved.fault ?? ""], "fault"));
    names.push(saved.name, areNamed ? file.name : "");
  }
  send(actionOf(document.body, names, "bring"));
}

addEventListener("popstate", () => go(location.search));
addEventListener("focusin", () => gesture++);
addEventListener("pointerdown", () => gesture++);

addEventListener("click", (event) => {
  const source = nearest(event, "a[href^='/?'], button[data-act], button[data-copy]");
  if (source instanceof HTMLAnchorElement && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    go(source.search);
  } else if (source instanceof HTMLButtonElement && source.dataset.copy) {
    navigator.clipboard.writeText(source.previousElementSibling?.textContent ?? "").then(
      () => (source.textContent = source.dataset.copy ?? ""),
      () => getSelection()?.selectAllChildren(source.previousElementSibling ?? source),
    );
  } else if (source instanceof HTMLButtonElement) {
    send(actionOf(source, [source.value]), source);
  }
});

addEventListener("input", (event) => {
  const source = /** @type {HTMLInputElement | null} */ (nearest(event, `[data-act]:is(${boxes})`));
  if (!source || (event instanceof InputEvent && event.isComposing)) return;
  if (source.type === "range") {
    const value = source.hasAttribute("data-log") ? String(Number((10 ** source.valueAsNumber).toPrecision(3))) : source.value;
    return send(actionOf(source, [value]), source);
  }
  // An empty box may be on its way to another value, so it waits for Enter or for the focus to move.
  clearTimeout(typing?.timer);
  typing = { action: actionOf(source, [source.value]), source, timer: source.value ? setTimeout(finishTyping, typingPause) : 0 };
  showPending();
});

addEventListener("compositionend", (event) => event.target?.dispatchEvent(new Event("input", { bubbles: true })));
addEventListener("focusout", finishTyping);

addEventListener("change", (event) => {
  const source = nearest(event, "select[data-act], [type=checkbox][data-act], [type=file]");
  if (source instanceof HTMLInputElement && source.files) {
    void upload([...source.files]);
    source.value = "";
  } else if (source instanceof HTMLInputElement || source instanceof HTMLSelectElement) {
    send(actionOf(source, [source.value]), source);
  } else {
    finishTyping();
  }
});

addEventListener("submit", (event) => {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target);
  const values = [...new FormData(form).values()].map(String);
  if (form.hasAttribute("data-paste")) void upload([new File(values, "pasted.txt")], false);
  else send(actionOf(form, values));
  form.reset();
});

addEventListener("dragover", (event) => event.preventDefault());

addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void upload([...event.dataTransfer.files]);
});

addEventListener("paste", (event) => {
  const cells = event.clipboardData?.getData("text").trim().split(/[\t\r\n]+/) ?? [];
  const box = nearest(event, "input[data-act]");
  if (box instanceof HTMLInputElement && cells.length > 1) {
    // A row or a column of cells becomes a list.
    event.preventDefault();
    box.setRangeText(cells.join(", "), box.selectionStart ?? 0, box.selectionEnd ?? 0, "end");
    box.dispatchEvent(new Event("input", { bubbles: true }));
  } else if (!nearest(event, "input, textarea")) {
    document.getElementById("cells")?.focus();
  }
});

addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (key === "enter" && !event.isComposing && nearest(event, "textarea[data-act]")) {
    event.preventDefault();
    finishTyping();
  } else if ((event.ctrlKey || event.metaKey) && ["z", "y"].includes(key) && !nearest(event, "input:not([type=range]), textarea")) {
    event.preventDefault();
    document.getElementById(key === "y" || event.shiftKey ? "redo" : "undo")?.click();
  }
});

// A chart's values, under the pointer or by the arrow keys.

/** @type {WeakMap<Element, Series[]>} */ const seriesByChart = new WeakMap();
let [seriesShown, pointShown] = [0, 0];

function seriesOf(/** @type {SVGSVGElement} */ chart) {
  /** @type {Series[]} */
  const all = seriesByChart.get(chart) ?? JSON.parse(chart.querySelector("metadata")?.textContent ?? "[]");
  seriesByChart.set(chart, all);
  return all.filter(([, points]) => points.length > 0);
}

function onScreen(/** @type {SVGSVGElement} */ chart, /** @type {number} */ x, /** @type {number} */ y) {
  return new DOMPoint(x, y).matrixTransform(chart.getScreenCTM() ?? undefined);
}

function showValue(/** @type {SVGSVGElement | null | undefined} */ chart) {
  const [tip, ring] = [element("tip"), element("ring")];
  const series = chart ? seriesOf(chart)[seriesShown] : undefined;
  tip.hidden = ring.hidden = !series;
  if (!chart || !series) return;
  const [x, y, words] = series[1][pointShown];
  const place = onScreen(chart, x, y);
  [tip.children[0].textContent, tip.children[1].textContent] = [series[0], words];
  ring.style.translate = `${place.x}px ${place.y}px`;
  tip.style.translate = `${Math.min(place.x + 12, innerWidth - tip.offsetWidth - 24)}px ${place.y - tip.offsetHeight - 10}px`;
}

addEventListener("pointermove", (event) => {
  const chart = nearest(event, "figure")?.querySelector("svg");
  let least = 30;
  const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart?.getScreenCTM()?.inverse());
  (chart ? seriesOf(chart) : []).forEach(([, points], i) =>
    points.forEach(([x, y], j) => {
      const distance = Math.hypot(x - pointer.x, y - pointer.y);
      if (distance < least) [least, seriesShown, pointShown] = [distance, i, j];
    }),
  );
  showValue(least < 30 ? chart : null);
});

addEventListener("keydown", (event) => {
  const chart = nearest(event, "figure")?.querySelector("svg");
  const all = chart ? seriesOf(chart) : [];
  const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
  if (!move || all.length === 0) return showValue(null);
  event.preventDefault();
  seriesShown = (seriesShown + move[0] + all.length) % all.length;
  pointShown = Math.max(0, Math.min(pointShown + move[1], all[seriesShown][1].length - 1));
  showValue(chart);
});

addEventListener("scroll", () => showValue(null), true);

connect();
