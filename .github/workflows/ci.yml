name: CI

on:
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-22.04
    timeout-minutes: 60
    services:
      postgres:
        image: postgres:15
        env: { POSTGRES_HOST_AUTH_METHOD: trust, POSTGRES_DB: test }
        ports: ["5432:5432"]
        options: --health-cmd pg_isready --health-interval 5s --health-retries 20
      mariadb:
        image: mariadb:10.11
        env: { MARIADB_ALLOW_EMPTY_ROOT_PASSWORD: "1", MARIADB_DATABASE: test }
        ports: ["3306:3306"]
        options: --health-cmd "healthcheck.sh --connect --innodb_initialized" --health-interval 5s --health-retries 20
      rabbitmq:
        image: rabbitmq:3.10
        ports: ["5672:5672"]
    env:
      POSTGRES_URL: postgres://postgres@127.0.0.1:5432/test
      MYSQL_URL: mysql://root@127.0.0.1:3306/test
    steps:
      - uses: actions/checkout@v4
        # The check of an install from git clones this folder.
        with: { fetch-depth: 0 }
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      # MySQL, MongoDB and OpenSearch come from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      # Not among the services, since JetStream needs a flag.
      - run: docker run --detach --publish 127.0.0.1:4222:4222 nats:2.9 --jetstream
      - run: .ci/run
