// Tokentray puts this before the scripts of a person's own overlay. It answers the page's calls to Pulsoid with the
// feed's heart rate, whatever token they carry, and never lets the page see an outage, since few pages survive one.
(() => {
  "use strict";

  const HOSTS = /(^|\.)(pulsoid\.net|stromno\.com)$/;
  const ROUTES = /^\/(api\/(v[12]\/data\/real_time|v1\/data\/heart_rate\/latest|v1\/token\/validate)$|listen\/|v1\/api\/(feed\/|public\/rpc$))/;
  const HERE = `${location.host}/.tokentray`;
  const RETRY_MS = 1000;
  // A restart of Tokentray is usually over by then.
  const RETURN_MS = 3000;
  const { WebSocket: RealSocket, fetch: realFetch } = window;
  const script = document.currentScript, settings = script.dataset;

  // A frame reports to the page around it, since either may be the one that asks. A frame with none is a preview.
  const outer = window.frameElement?.ownerDocument.querySelector("script[data-entry]");
  let hasAsked = top !== self, hasSeveralTokens = false;
  // Each route's tokens, the latest last, with their sockets. A page for several people uses them side by side.
  const tokensOf = new Map();
  script.asks = outer?.asks ?? {
    forget: () => tokensOf.clear(),
    note(path, token, socket) {
      reveal();
      if (!token || ["undefined", "null"].includes(token) || hasSeveralTokens) return;
      // Some pages connect with a placeholder until their settings have loaded.
      const group = `${path} ${/your|here|paste|insert|xxx/i.test(token)}`;
      const tokens = tokensOf.get(group) ?? new Map();
      const cameBack = tokens.has(token) && [...tokens.keys()].at(-1) !== token;
      tokens.delete(token);
      tokensOf.set(group, tokens.set(token, socket));
      // A token has only been replaced if its socket was closed, or if it is polled no more.
      for (const [other, itsSocket] of tokens) if (itsSocket?.readyState >= RealSocket.CLOSING) tokens.delete(other);
      const isPoll = !socket && !path.endsWith("/rpc");
      hasSeveralTokens = isPoll ? cameBack || tokens.size > 2 : tokens.size > 1;
      tellOfTokens();
    },
  };
  addEventListener("input", script.asks.forget, { capture: true }); // A page may try each letter that is typed.
  const tellOfTokens = () => hasSeveralTokens && answer(`${HERE}/several-tokens`, "");

  function noteAsk(route, address, { authorization, body, socket }) {
    if (route.includes("/token/validate")) return;
    const url = new URL(address, document.baseURI);
    const id = /\/(?:listen|feed)\/(.+)/.exec(url.pathname) ?? /"widgetId"\s*:\s*"([^"]+)/.exec(body);
    script.asks.note(route.split("?")[0], id?.[1] ?? url.searchParams.get("access_token") ?? authorization?.split(" ")[1], socket);
  }

  // Returns our route for an address of Pulsoid's, without its token, or "" for any other address.
  // Tokentray is told of a route of Pulsoid's that it does not answer, so that it can name it.
  let toldOfOtherRoute = false;
  function routeOf(address) {
    try {
      const url = new URL(address, document.baseURI);
      const path = url.pathname.replace(/\/+/g, "/").replace(/\/$/, "").replace(/^(\/listen|\/v1\/api\/feed)(\/.*)?$/, "$1/any");
      const options = new URLSearchParams([...url.searchParams].filter(([name]) => ["response_mode", "types"].includes(name)));
      // A page that was pointed at the feed port by hand finds its feed key hidden.
      const isFeedPort = ["127.0.0.1", "localhost"].includes(url.hostname) && url.port === location.port;
      if (!HOSTS.test(url.hostname) && !(isFeedPort && /^\/(api|v1|listen)\//.test(path))) return "";
      if (ROUTES.test(path)) return `${HERE}${path}?${options}`;
      if (!toldOfOtherRoute) realFetch(`http://${HERE}/other-route?route=${encodeURIComponent(path || "/")}`).catch(() => {});
      toldOfOtherRoute = true;
      return "";
    } catch {
      return "";
    }
  }

  // Passes on a route's messages until the returned function is called. Those who listen to a route share one socket,
  // since some pages never close theirs, and the browser has only so many for all of its pages.
  const channels = new Map();
  function listen(route, onMessage, onLost) {
    if (!channels.has(route)) {
      const channel = { listeners: new Set() };
      const connect = () => {
        channel.socket = new RealSocket(`ws://${route}`);
        channel.socket.onmessage = (event) => [...channel.listeners].forEach((listener) => listener(event.data));
        channel.socket.onclose = () => {
          channel.retry = setTimeout(connect, RETRY_MS);
          onLost?.();
        };
      };
      channels.set(route, channel);
      connect();
    }
    const channel = channels.get(route);
    channel.listeners.add(onMessage);
    return () => {
      channel.listeners.delete(onMessage);
      if (channel.listeners.size > 0) return;
      channels.delete(route);
      clearTimeout(channel.retry);
      channel.socket.onmessage = channel.socket.onclose = null;
      channel.socket.close();
    };
  }

  function lastingSocket(route, url, kind) {
    const socket = Reflect.construct(EventTarget, [], kind);
    const define = (name, value) => Object.defineProperty(socket, name, { value, writable: true, configurable: true });
    const stop = listen(route, (data) => {
      open();
      if (socket.readyState !== RealSocket.OPEN) return;
      socket.dispatchEvent(new MessageEvent("message", { data }));
    });
    function open() {
      if (socket.readyState !== RealSocket.CONNECTING) return;
      socket.readyState = RealSocket.OPEN;
      socket.dispatchEvent(new Event("open"));
    }
    function close(code = 1000, reason = "") {
      if (socket.readyState >= RealSocket.CLOSING) return;
      stop();
      socket.readyState = RealSocket.CLOSING;
      setTimeout(() => {
        socket.readyState = RealSocket.CLOSED;
        socket.dispatchEvent(new CloseEvent("close", { code, reason, wasClean: true }));
      });
    }
    const members = { url, readyState: RealSocket.CONNECTING, protocol: "", extensions: "", bufferedAmount: 0, binaryType: "blob", send() {}, close };
    for (const [name, value] of Object.entries(members)) define(name, value);
    for (const type of ["open", "message", "error", "close"]) {
      define(`on${type}`, null);
      socket.addEventListener(type, (event) => socket[`on${type}`]?.(event));
    }
    setTimeout(open);
    noteAsk(route, url, { socket });
    return socket;
  }

  window.WebSocket = new Proxy(RealSocket, {
    construct(real, args, kind) {
      const route = routeOf(args[0]);
      return route ? lastingSocket(route, String(args[0]), kind) : Reflect.construct(real, args, kind);
    },
  });

  // A request is held until it can be answered. Those that pile up meanwhile share one answer.
  const held = new Map();
  function answer(route, body) {
    const key = route + body;
    if (!held.has(key)) held.set(key, askUntilAnswered(route, body).finally(() => held.delete(key)));
    return held.get(key);
  }

  async function askUntilAnswered(route, body) {
    for (; ; await new Promise((wake) => setTimeout(wake, RETRY_MS))) {
      try {
        const reply = await realFetch(`http://${route}`, body ? { method: "POST", body } : {});
        if (reply.ok) return { text: await reply.text(), type: reply.headers.get("Content-Type") };
      } catch {
        // Tokentray is not running.
      }
    }
  }

  window.fetch = function (input, options) {
    const route = routeOf(input instanceof Request ? input.url : input);
    // The page's own files need its cookie.
    const isOwn = options?.credentials === "omit" && new URL(input.url ?? input, document.baseURI).origin === location.origin;
    if (!route) return realFetch(input, isOwn ? { ...options, credentials: "same-origin" } : options);
    return new Promise((resolve, reject) => {
      const request = new Request(input, options);
      const abort = () => reject(request.signal.reason);
      if (request.signal.aborted) return abort();
      request.signal.addEventListener("abort", abort);
      request.text().then((body) => {
        noteAsk(route, request.url, { authorization: request.headers.get("Authorization"), body });
        return answer(route, body);
      }).then(({ text, type }) => resolve(new Response(text, { headers: { "Content-Type": type } })), reject);
    });
  };

  // A real request for the answer, as a data address, gives the page all the events that it expects.
  const opened = new WeakMap();
  const { open, send, abort, setRequestHeader } = XMLHttpRequest.prototype;
  // A synchronous request cannot be held, so it gets the last answer, or one with a rate of 0.
  const lastAnswers = new Map();
  function answerNow(route, body) {
    const request = new XMLHttpRequest();
    open.call(request, body ? "POST" : "GET", `http://${route}`, false);
    try {
      send.call(request, body);
      if (request.status === 200) lastAnswers.set(route, { text: request.responseText, type: request.getResponseHeader("Content-Type") });
    } catch {
      // Tokentray is not running.
    }
    return lastAnswers.get(route) ?? { text: route.includes("text_plain") ? "0" : '{"bpm":0,"data":{"heart_rate":0,"heartRate":0}}', type: "application/json" };
  }
  Object.assign(XMLHttpRequest.prototype, {
    open(method, address, ...rest) {
      const route = routeOf(address);
      const waits = rest.length > 0 && !rest[0];
      opened.set(this, route && { route, waits, address });
      open.call(this, method, route ? `http://${route}` : address, ...rest);
    },
    setRequestHeader(name, value) {
      if (opened.get(this) && /^authorization$/i.test(name)) opened.get(this).authorization = String(value);
      setRequestHeader.call(this, name, value);
    },
    send(body) {
      const request = opened.get(this);
      if (!request) return send.call(this, body);
      noteAsk(request.route, request.address, { authorization: request.authorization, body });
      const give = ({ text, type }) => {
        if (opened.get(this) !== request) return;
        open.call(this, "GET", `data:${type},${encodeURIComponent(text)}`, !request.waits);
        send.call(this);
      };
      if (request.waits) give(answerNow(request.route, body));
      else new Response(body).text().then((text) => answer(request.route, text)).then(give);
    },
    abort() {
      opened.delete(this);
      abort.call(this);
    },
  });

  // Some pages connect only once they find a stored token. The quotes are for those that store JSON.
  const { getItem } = Storage.prototype;
  Storage.prototype.getItem = function (name) {
    const stored = getItem.call(this, name);
    const lacksToken = /pulsoid/i.test(name) && /token/i.test(name) && [null, "", "null", '""'].includes(stored);
    return lacksToken ? JSON.stringify(settings.token) : stored;
  };

  // The page never learns of an outage, so it must not be seen with its last number. One that has not asked would
  // show no number of the person's, or an invented one. It may have a form for a token, which a click brings out.
  const hidden = document.documentElement.animate({ opacity: [0, 0] }, { duration: 1, fill: "both" });
  let hides = settings.hides === "true", isLive = false, staleTimer;
  const update = () => (hides && !(isLive && hasAsked) ? hidden.finish() : hidden.cancel());
  function reveal() {
    if (hasAsked) return;
    hasAsked = true;
    update();
  }
  update();
  addEventListener("pointerdown", reveal, { once: true, capture: true });

  // The local page that opened this one knows of a new key or port. page.go notes its place in the history.
  const localPageAt = top === self && sessionStorage.tokentrayLocalPage;
  let isLost = false, returnTimer;
  function onLost() {
    if (localPageAt && hides && !isLost) returnTimer = setTimeout(() => history.go(localPageAt - history.length), RETURN_MS);
    isLost = true;
  }

  listen(`${HERE}/state`, (message) => {
    const state = JSON.parse(message);
    if (state.entry !== Number(settings.entry)) location.replace("/.tokentray/open");
    clearTimeout(returnTimer);
    if (isLost) tellOfTokens(); // A restart has made Tokentray forget.
    isLost = false;
    hides = state.hides;
    if (state.live_ms > 0) {
      isLive = true;
      clearTimeout(staleTimer);
      staleTimer = setTimeout(() => ((isLive = false), update()), state.live_ms);
    }
    update();
  }, onLost);
})();
