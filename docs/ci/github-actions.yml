# Copy to .github/workflows/nerode.yml in the assignment's template repository.
# Set the variable NERODE_URL to the address of a release's Linux binary.
name: Check answers
on: [push, workflow_dispatch]
permissions:
  contents: read

jobs:
  nerode:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Fetch nerode
        env:
          NERODE_URL: ${{ vars.NERODE_URL }}
        run: curl -fsSL "$NERODE_URL" -o "$RUNNER_TEMP/nerode" && chmod +x "$RUNNER_TEMP/nerode"
      - name: Check answers
        run: '"$RUNNER_TEMP/nerode" test .nerode --format github'
