const sampleRate = 8000;
// lead is the seconds of sound kept in hand, as it arrives in bursts.
const lead = 0.15;

let context, listening;

export function stopListening() {
  listening?.abort();
}

// listen plays what one phone hears. It calls onSound for each piece that is not silence.
export async function listen(account, onSound) {
  stopListening();
  listening = new AbortController();
  context ??= new AudioContext();
  try {
    const reader = (await fetch(`/lab/audio/${account}`, { signal: listening.signal })).body.getReader();
    let [next, rest] = [0, []];
    for (let chunk; (chunk = (await reader.read()).value); ) {
      const bytes = Uint8Array.from([...rest, ...chunk]);
      const samples = Float32Array.from(new Int16Array(bytes.buffer, 0, bytes.length >> 1), (sample) => sample / 32768);
      rest = bytes.slice(samples.length * 2);
      if (!samples.length) continue;
      const buffer = new AudioBuffer({ length: samples.length, sampleRate });
      buffer.copyToChannel(samples, 0);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(context.destination);
      if (next < context.currentTime) next = context.currentTime + lead;
      source.start(next);
      next += buffer.duration;
      if (samples.some((sample) => Math.abs(sample) > 0.02)) onSound();
    }
  } catch (error) {
    if (error.name !== "AbortError") throw error;
  }
}
