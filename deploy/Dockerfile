# From the repository's root: docker build --file deploy/Dockerfile --tag gnna:0.2.0 .
ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS dependencies
WORKDIR /app
COPY package.json pnpm-lock.yaml pnpm-workspace.yaml ./
# The optional packages are native add-ons that have JavaScript fallbacks.
RUN npx --yes "$(node --print 'require("./package.json").packageManager')" \
    install --prod --no-optional --frozen-lockfile --ignore-scripts

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY . .
RUN GNNA_SKIP_TYPES=1 node scripts/setup.mjs

FROM ${NODE_IMAGE}
ENV NODE_ENV=production
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY LICENSE package.json ./
# A number, because Kubernetes cannot check a user's name against runAsNonRoot.
USER 1000:1000
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["--help"]
