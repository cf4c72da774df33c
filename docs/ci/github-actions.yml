# Copy to .github/workflows/nerode.yml in the assignment's template repository, which has the
# sealed assignment and the Linux binary in .nerode/.
name: Check answers
on: [push, workflow_dispatch]
permissions:
  contents: read

jobs:
  nerode:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - name: Check answers
        run: chmod +x .nerode/nerode && .nerode/nerode test .nerode --format github
