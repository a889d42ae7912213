// Plays audio that is already here. The page's security policy keeps an <audio> from a blob.

/** @type {AudioContext | undefined} */
let context;
/** @type {AudioBufferSourceNode | undefined} */
let source;
let startedAt = 0;

/** Browsers allow sound only if this is called while they handle a click or a key. */
export function wakeSpeaker() {
  context ??= new AudioContext();
  context.resume();
}

export function stopSpeaker() {
  source?.stop();
  source = undefined;
}

/** @param {AudioBuffer} buffer */
export function startSpeaker(buffer) {
  stopSpeaker();
  source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.addEventListener("ended", ({ target }) => target === source && stopSpeaker());
  source.start();
  startedAt = context.currentTime;
}

/** @returns {number | undefined} seconds into what is playing, if anything is */
export function speakerTime() {
  return source && context.currentTime - startedAt;
}
