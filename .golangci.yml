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
            - { pkg: html/template, desc: it keeps 2.5 MB of dead code in the executable; use markup.Fill }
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
        ui:
          files: ["**/ui/**", "!$test", "!**/ui/bench/**"]
          deny:
            - { pkg: tokentray/app/account, desc: ui reaches the accounts only through control }
            - { pkg: tokentray/app/feed, desc: ui reaches the feeds only through control }
            - { pkg: tokentray/app/status, desc: ui hears what is wrong only through control }
        ground:
          files: ["**/auth/**", "**/app/store/**", "**/app/system/**", "**/app/feed/format/**", "**/app/feed/file/**"]
          deny:
            - { pkg: tokentray/app/control, desc: the ground packages know nothing of the keeper's clients }
            - { pkg: tokentray/app/account, desc: the ground packages know nothing of accounts }
            - { pkg: tokentray/app/cli, desc: the ground packages know nothing of the commands }
        keeper:
          files: ["**/app/account/keeper/**", "**/app/account/apps/**", "!$test"]
          deny:
            - { pkg: tokentray/app/account/signin, desc: signin imports keeper and never the reverse }
        parts:
          files: ["**/app/*/**", "!**/app/cli/**", "!$test"]
          deny:
            - { pkg: tokentray/app$, desc: no part imports the wiring }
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
