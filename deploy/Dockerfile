# One image for staging, edges and workers. From the repository's root:
#   docker build --file deploy/Dockerfile --tag samovar .

FROM node:26-slim AS build
WORKDIR /src

COPY package.json package-lock.json tsconfig.json tsconfig.base.json ./
COPY apps apps
COPY libs libs
COPY tools tools
RUN npm ci --ignore-scripts --no-audit --no-fund
RUN npm run build

# The image holds the package as npm would publish it, with the lock file's versions of its dependencies.
COPY . .
RUN npm pack --ignore-scripts --silent \
  && mkdir package \
  && tar -xzf samovar-*.tgz --directory package --strip-components 1
RUN npm prune --omit dev --ignore-scripts --no-audit --no-fund \
  && rm -r node_modules/@samovar \
  && mv node_modules/* package/node_modules/

# COPY keeps modes, so the files of a clone made under umask 027 would be closed to the image's user.
RUN cp -r deploy package/ && chmod -R a+rX,go-w package

FROM node:26-slim
COPY --from=build /src/package /opt/samovar
ENV NODE_ENV=production PATH=/opt/samovar/deploy/bin:$PATH

# A new volume takes the owner of the folder that it is mounted on.
RUN install -d -o 1000 -g 1000 /data /secrets/staging /secrets/edge /secrets/redis /secrets/grafana

# The base image's "node". By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["samovar"]
CMD ["--help"]
