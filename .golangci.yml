version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - exhaustive
    - gocritic
    - misspell # with no locale, so British spelling passes
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    exhaustive:
      # A default case excuses nothing, so that a new kind of atom or verdict shows everywhere.
      # The operators of LTL are fixed, and most code treats only a few of them apart.
      ignore-types: '^enpac/engine/internal/logic/ltl\.Op$|^reflect\.Kind$'
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling # Close, Flush, os.Remove and printing

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
