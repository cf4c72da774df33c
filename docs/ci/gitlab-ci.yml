# Copy to .gitlab-ci.yml in the assignment's template repository.
# Set the CI/CD variable NERODE_URL to the address of a release's Linux binary.
nerode:
  image: alpine:3
  script:
    - wget -q "$NERODE_URL" -O /usr/local/bin/nerode && chmod +x /usr/local/bin/nerode
    - nerode test .nerode --format junit > .nerode/junit.xml || true
    - nerode test .nerode --format gitlab > .nerode/quality.json || true
    - nerode test .nerode
  artifacts:
    when: always
    reports:
      junit: .nerode/junit.xml
      codequality: .nerode/quality.json
