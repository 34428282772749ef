name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.event.pull_request.number || github.sha }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - run: bash .ci/run lint

  dist:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - run: bash .ci/run dist

  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: node:20-bookworm
      # The tests need ended orphans reaped, start a Docker daemon of their own, and listen on ::1.
      options: --init --privileged --sysctl net.ipv6.conf.lo.disable_ipv6=0
    steps:
      - uses: actions/checkout@v5
      - name: Let root use git in a checkout that the runner's user owns
        run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run test

  portable:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: bash .ci/run portable

  action:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5

      - name: The gates of this repository are sound
        uses: ./
        with:
          check: true
          strict: true

      - name: Step conditions
        id: is
        uses: ./
        with:
          fail-on-false: false
          condition: |
            windows: os('windows')
            unix: <os family="unix"/>
            files: exists('src/**/*.ts') and json('package.json').name == 'antgate'

      - name: The outputs are right
        uses: ./
        env:
          WINDOWS: ${{ steps.is.outputs.windows }}
          UNIX: ${{ steps.is.outputs.unix }}
          FILES: ${{ steps.is.outputs.files }}
        with:
          condition: env.FILES and (env.WINDOWS xor env.UNIX) and env.WINDOWS == (runner.os == 'Windows')

      - name: Start a server that comes up late
        run: |
          node -e "setTimeout(() => http.createServer((_, r) => r.end('up')).listen(8123, '127.0.0.1'), 3000)
                   setTimeout(process.exit, 60000)" > /dev/null 2>&1 &

      - name: Wait for it
        uses: ./
        with:
          wait: 30s
          condition: http('http://localhost:8123/', contains='up')

      - name: Wait for a server that never comes
        id: never
        uses: ./
        continue-on-error: true
        with:
          wait: 1s
          condition: socket('localhost', 8124)

      - name: That step failed
        if: steps.never.outcome != 'failure' || steps.never.outputs.timed-out != 'true'
        run: exit 1
