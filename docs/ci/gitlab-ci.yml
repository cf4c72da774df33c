# Copy to .gitlab-ci.yml in the assignment's template repository, which has the sealed assignment
# and the Linux binary in .nerode/.
nerode:
  image: alpine:3
  script:
    - install .nerode/nerode /usr/local/bin/nerode
    - nerode test .nerode --format junit > .nerode/junit.xml || true
    - nerode test .nerode --format gitlab > .nerode/quality.json || true
    - nerode test .nerode
  artifacts:
    when: always
    reports:
      junit: .nerode/junit.xml
      codequality: .nerode/quality.json
