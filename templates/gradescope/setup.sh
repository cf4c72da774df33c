#!/bin/sh
# nerode is one file and needs nothing installed. A binary that cannot run here fails the build of
# the image, not a student's submission.
set -eu
source=$(dirname "$0")
chmod +x "$source/nerode"
"$source/nerode" --version
