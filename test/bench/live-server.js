// node live-server.js imagegen|ipx <folder of photos> <root>: serves on loopback, and sends its parent the port.
import { createServer } from 'node:http';

const [name, dir, root] = process.argv.slice(2);

const handlers = {
  async imagegen() {
    const { createImageGen } = await import('imagegen');
    return (await createImageGen({ root, sourceDirs: [dir] })).middleware;
  },
  async ipx() {
    const { createIPX, createIPXNodeHandler, ipxFSStorage } = await import('ipx');
    return createIPXNodeHandler(createIPX({ storage: ipxFSStorage({ dir }) }));
  },
};

const server = createServer(await handlers[name]());
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
