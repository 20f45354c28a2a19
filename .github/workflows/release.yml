# Builds the addon for each platform and attaches the packages to a draft release for the tag.
# The steps are in scripts/release, so that they also run outside GitHub.
name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  addon:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          # AlmaLinux 8 has glibc 2.28.
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, image: 'almalinux:8' }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, image: 'node:22-alpine' }
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, image: 'almalinux:8' }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, image: 'node:22-alpine' }
          - { platform: win32-x64-msvc, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: node scripts/release tools "$PLATFORM"
      - run: node scripts/release addon "$PLATFORM"
      - run: node scripts/release package
      - if: ${{ !matrix.image }}
        run: node scripts/release verify "$PLATFORM"
      - if: ${{ matrix.image }}
        name: Verify on the C library that the addon is for
        env:
          IMAGE: ${{ matrix.image }}
        # An image without Node gets the runner's.
        run: |
          docker run --rm --volume "$PWD:/keli:ro" --workdir /keli \
            --volume "$(dirname "$(command -v node)")/..:/opt/node:ro" \
            --env PATH=/usr/local/bin:/usr/bin:/bin:/opt/node/bin \
            "$IMAGE" node scripts/release verify "$PLATFORM"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/tarballs/keli-${{ matrix.platform }}-*.tgz
          if-no-files-found: error

  release:
    needs: addon
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          path: target/tarballs
          merge-multiple: true
      - run: node scripts/release package
      - run: node scripts/release complete "$GITHUB_REF_NAME"
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes target/tarballs/*.tgz
        env:
          GH_TOKEN: ${{ github.token }}
