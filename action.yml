name: Install primeseal
description: Downloads primeseal and primeseal-verify, checks their SHA-256, and puts them on the search path
inputs:
  address:
    description: Where the archive for the runner's system and processor is
    required: true
  sha256:
    description: The archive's checksum, from SHA256SUMS
    required: true
runs:
  using: composite
  steps:
    - shell: bash
      env:
        ADDRESS: ${{ inputs.address }}
        SHA256: ${{ inputs.sha256 }}
      run: |
        programs=$(sh "$GITHUB_ACTION_PATH/scripts/fetch-primeseal" "$ADDRESS" "$SHA256")
        if [ "$RUNNER_OS" = Windows ]; then programs=$(cygpath -w "$programs"); fi
        printf '%s\n' "$programs" >>"$GITHUB_PATH"
