# Builds the addon on each platform and attaches the packages to a draft release for the tag.
name: Release

on:
  push:
    tags: ['v*']

jobs:
  build:
    strategy:
      matrix:
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-22.04 }
          - { platform: linux-arm64-gnu, runner: ubuntu-22.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64-msvc, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: npm start
      - run: node --test __test__/api.test.js __test__/evaluation.test.js
      - name: Pack the addon as its platform's package
        run: |
          cp keli.${{ matrix.platform }}.node npm/${{ matrix.platform }}/
          npm pack ./npm/${{ matrix.platform }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: '*.tgz'
          if-no-files-found: error

  release:
    needs: build
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Pack the JavaScript, without an addon
        run: npm pkg delete scripts.prepare && npm pack
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes ./*.tgz
        env:
          GH_TOKEN: ${{ github.token }}
