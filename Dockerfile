# Firewriter on Node, for PostgreSQL. Deno builds it, and stays behind.
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --include=dev
COPY . .
RUN node bin/deno.mjs task dist

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /source/package.json /source/LICENSE ./
COPY --from=build /source/bin bin
COPY --from=build /source/dist dist
RUN chmod +x bin/firewriter.mjs && ln -s /app/bin/firewriter.mjs /usr/local/bin/firewriter
USER node
WORKDIR /home/node
ENV RUNTIME=node HOST=0.0.0.0 PORT=8787
EXPOSE 8787
HEALTHCHECK --interval=1m --start-period=20s CMD node -e \
  "fetch('http://127.0.0.1:' + process.env.PORT + '/api/health').then((r) => process.exit(r.ok ? 0 : 1))"
ENTRYPOINT ["firewriter"]
CMD ["serve"]
