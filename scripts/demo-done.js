console.log(`
The playground is built, in playground/dist.

  npm run preview   view the built site
  npm run dev       edit it live

Each prints its address, normally http://localhost:4321/
`);
