// Copied into a fixture site and run there, so that it finds that site's Astro or Vite. Astro's own command may detach.
const [tool, command, root] = process.argv.slice(2);
const api = await import(tool);
const server = { host: '127.0.0.1', port: Number(process.env.FIXTURE_PORT ?? 0) };

if (command === 'build') {
  // As Vite's own command does, where the site asks for a builder.
  const building = process.env.FIXTURE_BUILDER
    ? api.createBuilder({ root }).then((builder) => builder.buildApp())
    : api.build({ root });
  await building.catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
} else if (tool === 'astro') {
  process.send((await api.dev({ root, server, devToolbar: { enabled: false } })).address.port);
} else {
  process.send((await (await api.createServer({ root, server })).listen()).httpServer.address().port);
}
