// The requests of the load trial. Each comes with a test of its answer.
import { createImageGen } from '../../dist/index.js';
import { decode, isNear, quadrants, sketch } from '../support/pictures.ts';

const photo = await quadrants(1600, 1200).jpeg().toBuffer();

export const files = {
  'public/photo.jpg': photo,
  'public/half.jpg': photo.subarray(0, photo.length / 2),
  'public/notes.jpg': 'This is no picture.',
  // Small, so that entries are dropped while others read them.
  'imagegen.config.js': 'export default { cacheSize: 500_000 };',
  'package.json': '{ "type": "module" }',
};

const POPULAR = [
  'image=photo.jpg&width=800',
  'image=photo.jpg&width=200&height=200&crop=resize&format=webp',
  'image=photo.jpg&width=300&rotate=20&format=png',
  'image=photo.jpg&width=400&text=Marked',
  'text=Hello&format=png',
  'text=Hello&fontsize=60',
];

const pick = (items) => items[Math.floor(Math.random() * items.length)];
const EMPTY = Buffer.alloc(0);

/** Known in advance, byte for byte, from a cache that the server does not use. */
async function cachedRequests(root) {
  const gen = await createImageGen({ root, cacheDir: 'reference' });
  const known = await Promise.all(POPULAR.map(async (query) => ({ query, ...(await gen.render(query)) })));
  return () => {
    const { query, data, fileName, contentType } = pick(known);
    const etag = `"${fileName.split('.')[1]}"`;
    const whole = { status: 200, bytes: data };
    const { status, bytes, ...options } = pick([
      whole,
      whole,
      whole,
      { status: 200, bytes: EMPTY, method: 'HEAD' },
      { status: 304, bytes: EMPTY, headers: { 'if-none-match': etag } },
    ]);
    const isRight = ({ headers, body }) =>
      body.equals(bytes) && headers.etag === etag && (status === 304 || headers['content-type'] === contentType);
    return { query, options, status, isRight };
  };
}

/** Its size and its border's colour follow from its number, so that it cannot be taken for another's answer. */
function newRequest(serial) {
  const [width, height] = [160 + (serial % 199), 160 + (serial % 101)];
  const color = [serial % 256, (serial >> 8) % 256, 128];
  const format = pick(['png', 'jpeg', 'webp']);
  const border = `border=20&bordercolor=${Buffer.from(color).toString('hex')}`;
  const text = serial % 4 === 0 ? `&text=${serial}&fontsize=8` : '';
  async function isRight({ body }) {
    const picture = await decode(body);
    const isAsAsked = picture.size === `${width}x${height}` && picture.format === format;
    return (
      isAsAsked && sketch(picture, 2, 2, 40) === 'RG/BY' && isNear(picture.at(4, 4), color, format === 'png' ? 0 : 12)
    );
  }
  const query = `image=photo.jpg&width=${width}&height=${height}&${border}&format=${format}${text}`;
  return { query, status: 200, isRight };
}

function badRequest(serial) {
  const [query, status, words, options] = pick([
    [`image=gone-${serial}.jpg`, 404, `File not found: gone-${serial}.jpg`],
    [`image=../${serial}.jpg`, 403, 'Outside the source folders'],
    [`image=photo.jpg&width=${20_000 + serial}`, 400, 'limits.resultSide'],
    [`image=photo.jpg&crop=${2000 + serial},0,10,10&unknown${serial}=1`, 400, 'lies outside'],
    [`text=${'a'.repeat(5001)}`, 400, 'limits.textLength'],
    [`image=half.jpg&width=${10 + (serial % 500)}`, 415, 'half.jpg is cut off'],
    ['image=notes.jpg', 415, 'notes.jpg is not a usable image'],
    ['image=photo.jpg', 405, 'Use GET or HEAD', { method: 'POST' }],
  ]);
  const isRight = ({ headers, body }) => headers['content-type'].startsWith('text/plain') && body.includes(words);
  return { query, options, status, isRight };
}

/** Gives a function that makes the next request: six in ten are cached, two new and two bad. */
export async function trafficFor(root) {
  const cached = await cachedRequests(root);
  let serial = 0;
  return () => {
    const draw = Math.random();
    if (draw < 0.6) return { kind: 'cached', ...cached() };
    return draw < 0.8 ? { kind: 'new', ...newRequest(serial++) } : { kind: 'bad', ...badRequest(serial++) };
  };
}
