version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - intrange
    - nilerr
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    depguard:
      rules:
        start-up:
          files: ["!$test", "!**/standin/**", "!**/bench/**"]
          deny:
            - { pkg: html/template, desc: it keeps 2.5 MB of dead code in the executable; use page.Fill }
            - { pkg: text/template, desc: it keeps 2.5 MB of dead code in the executable }
            - { pkg: golang.org/x/net/html, desc: its tables are built at the start of every command }
        app:
          files: ["**/app/**"]
          deny:
            - { pkg: fyne.io, desc: only ui uses Fyne and systray }
            - { pkg: tokentray/ui, desc: imports run main -> ui -> app -> auth }
        auth:
          files: ["**/auth/**"]
          deny:
            - { pkg: fyne.io, desc: only ui uses Fyne and systray }
            - { pkg: tokentray/ui, desc: imports run main -> ui -> app -> auth }
            - { pkg: tokentray/app, desc: imports run main -> ui -> app -> auth }
        kit:
          files: ["**/ui/kit/**"]
          deny:
            - { pkg: tokentray/, desc: the kit knows nothing of the keeper or of accounts }
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]
