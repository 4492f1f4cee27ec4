import { getRequestListener } from '@hono/node-server';
import { defineConfig } from 'vite';
import { createApp } from './api/app.ts';

const api = getRequestListener((await createApp()).fetch);

export default defineConfig({
  root: 'web',
  plugins: [
    {
      name: 'api',
      configureServer({ middlewares }) {
        middlewares.use((request, response, next) =>
          request.url?.startsWith('/api/') ? api(request, response) : next(),
        );
      },
    },
  ],
});
