// A photo with all that a camera and an editor write into one.
import { paint } from './pictures.ts';

export const EXIF = {
  IFD0: { Make: 'NIKON CORPORATION', Model: 'NIKON D750', Artist: 'Camera Owner', Copyright: 'By the camera' },
  IFD2: {
    ...{ DateTimeOriginal: '2024:03:31 02:30:05', OffsetTimeOriginal: '+02:00', LensModel: '35mm f/1.8' },
    ...{
      FocalLength: '35/1',
      FNumber: '28/10',
      ExposureTime: '1/250',
      ISOSpeedRatings: '400',
      BodySerialNumber: 'SN12345',
    },
  },
  IFD3: { GPSLatitudeRef: 'S', GPSLatitude: '33/1 51/1 36/1', GPSLongitudeRef: 'E', GPSLongitude: '151/1 12/1 0/1' },
};

export const XMP = `<?xpacket begin="" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""
  xmlns:d="http://purl.org/dc/elements/1.1/" xmlns:p="http://ns.adobe.com/photoshop/1.0/" xmlns:r="http://ns.adobe.com/xap/1.0/rights/"
  xmlns:aux="http://ns.adobe.com/exif/1.0/aux/" p:Credit="Lens &amp; Co" p:City="Sydney" aux:SerialNumber="SN12345"
  r:WebStatement="https://example.com/licence">
<d:title><rdf:Alt><rdf:li xml:lang="de">Hafen</rdf:li><rdf:li xml:lang="x-default">Harbour</rdf:li></rdf:Alt></d:title>
<d:description><rdf:Alt><rdf:li xml:lang="x-default">Boats at dawn</rdf:li></rdf:Alt></d:description>
<d:creator><rdf:Seq><rdf:li>Zoë Ng</rdf:li><rdf:li>写真家</rdf:li></rdf:Seq></d:creator>
<d:rights><rdf:Alt><rdf:li xml:lang="x-default">© 2024 Zoë Ng</rdf:li></rdf:Alt></d:rights>
<d:subject><rdf:Bag><rdf:li>sea</rdf:li><rdf:li>boat</rdf:li></rdf:Bag></d:subject>
<r:UsageTerms><rdf:Alt><rdf:li xml:lang="x-default">CC BY 4.0</rdf:li></rdf:Alt></r:UsageTerms>
</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="w"?>`;

/** Mostly #336699, with a red band. */
export const scene = (alpha = 255) => paint(64, 48, (x) => (x < 16 ? [255, 0, 0, alpha] : [0x33, 0x66, 0x99, 255]));

export const photo = (alpha = 255) => scene(alpha).withExif(EXIF).withXmp(XMP);

/** A JPEG with IPTC records, each `[number, text or bytes]`, as Photoshop stores them. */
export function withIptc(jpeg, records) {
  const short = (value) => Buffer.from([value >> 8, value & 255]);
  const recordOf = ([set, text]) => [Buffer.from([0x1c, 2, set]), short(Buffer.from(text).length), Buffer.from(text)];
  const data = Buffer.concat(records.flatMap(recordOf));
  const body = Buffer.concat([Buffer.from('Photoshop 3.0\u00008BIM\x04\x04\0\0\0\0'), short(data.length), data]);
  return Buffer.concat([
    jpeg.subarray(0, 2),
    Buffer.from([0xff, 0xed]),
    short(body.length + 2),
    body,
    jpeg.subarray(2),
  ]);
}

export function withGifXmp(gif) {
  const trailer = [1, ...Array.from({ length: 256 }, (_, at) => 255 - at), 0];
  const parts = [gif.subarray(0, -1), [0x21, 0xff, 11], `XMP DataXMP${XMP}`, trailer, ';'];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}
