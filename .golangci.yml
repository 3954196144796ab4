version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - exhaustive
    - forbidigo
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
    forbidigo:
      forbid:
        - pattern: '^rand\.(New|N$|Int|Uint|Float|Perm|Shuffle)'
          msg: take random numbers from Budget.Rand, so that the setting seed reaches them
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling # Close, Flush, os.Remove and printing
    rules:
      - linters: [forbidigo]
        path-except: ^engine/
      - linters: [forbidigo]
        path: _test\.go$|/testkit/|/colouredtest/|/budget/repeat\.go$

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
