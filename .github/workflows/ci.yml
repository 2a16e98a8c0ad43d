name: CI

on:
    push:
        branches: [main]
    pull_request:

permissions:
    contents: read

jobs:
    check:
        runs-on: ubuntu-latest
        # As root in Debian, the script installs Chromium and its fonts by itself.
        container: node:20-bookworm
        timeout-minutes: 60
        steps:
            - uses: actions/checkout@v4
              with:
                  fetch-depth: 0
            - run: git config --global --add safe.directory "*"
            - run: .ci/run
