; Installs for the present user, with no administrator. windows.sh defines the upper-case names.
Unicode true
Target amd64-unicode
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "${NAME}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!include MUI2.nsh
!define MUI_ICON ..\icons\app.ico
!define MUI_UNICON ..\icons\app.ico
!define MUI_FINISHPAGE_RUN "$INSTDIR\tokentray.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your accounts stay, in case you install it again."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\${ID}"

; Quitting, unlike killing, lets a refresh in flight be saved. A program cannot be deleted until it has ended.
!macro RemoveOldCopy
  ${If} ${FileExists} "$INSTDIR\tokentray-cli.exe"
    nsExec::Exec '"$INSTDIR\tokentray-cli.exe" quit'
    Pop $0
  ${EndIf}
  ${For} $0 1 80
    Delete "$INSTDIR\tokentray.exe"
    ${IfNot} ${FileExists} "$INSTDIR\tokentray.exe"
      ${Break}
    ${EndIf}
    Sleep 250
  ${Next}
!macroend

Section
  !insertmacro RemoveOldCopy
  SetOutPath "$INSTDIR"
  File "${STAGE}\tokentray.exe" "${STAGE}\tokentray-cli.exe"
  ; A distributor's client ids, if they lie beside the installer.
  ${If} ${FileExists} "$EXEDIR\clients.toml"
    CopyFiles /SILENT "$EXEDIR\clients.toml" "$INSTDIR"
  ${EndIf}
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\tokentray.exe"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${LISTING}" DisplayName "${NAME}"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\tokentray.exe"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveOldCopy
  Delete "$INSTDIR\tokentray-cli.exe"
  Delete "$INSTDIR\clients.toml"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  DeleteRegValue HKCU "Software\Microsoft\Windows\CurrentVersion\Run" "${NAME}"
  DeleteRegKey HKCU "${LISTING}"
SectionEnd
