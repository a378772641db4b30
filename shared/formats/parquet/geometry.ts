const SHAPES = 'Point LineString Polygon MultiPoint MultiLineString MultiPolygon GeometryCollection'.split(' ');

interface Geometry {
  type: string;
  coordinates?: unknown;
  geometries?: Geometry[];
}

/** Turns the "well-known binary" form of a shape into GeoJSON. */
export function fromWkb(bytes: Buffer): Geometry {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const next = (size: number) => {
    at += size;
    return at - size;
  };
  function shape(): Geometry {
    const isLittleEndian = data.getUint8(next(1)) === 1;
    const word = () => data.getUint32(next(4), isLittleEndian);
    function several<T>(read: () => T, count = word()): T[] {
      const items: T[] = [];
      while (items.length < count) items.push(read());
      return items;
    }
    const code = word();
    const type = SHAPES[(code % 1000) - 1];
    // The thousands add a height, a measure, or both.
    const dimensions = [2, 3, 3, 4][Math.floor(code / 1000)];
    if (!type || !dimensions) throw new Error(`a shape has the unknown type ${code}`);
    const point = () => several(() => data.getFloat64(next(8), isLittleEndian), dimensions);
    if (type === 'GeometryCollection') return { type, geometries: several(shape) };
    if (type.startsWith('Multi')) return { type, coordinates: several(shape).map((part) => part.coordinates) };
    if (type === 'Polygon') return { type, coordinates: several(() => several(point)) };
    return { type, coordinates: type === 'Point' ? point() : several(point) };
  }
  return shape();
}
