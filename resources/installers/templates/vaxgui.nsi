; Installs for one user, with no administrator rights. /S installs silently.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "vaxgui"
OutFile "@installer@"

VIProductVersion "@version@.0"
VIAddVersionKey "ProductName" "vaxgui"
VIAddVersionKey "FileDescription" "vaxgui installer"
VIAddVersionKey "FileVersion" "@version@"
VIAddVersionKey "LegalCopyright" "@publisher@"

; The folder is fixed, so that removing it can never take a user's files along.
!define FOLDER "$LOCALAPPDATA\Programs\vaxgui"
!define WINDOW "${FOLDER}\@window@"
; Windows has this folder on every user's PATH, which therefore needs no edit.
!define COMMANDS "$LOCALAPPDATA\Microsoft\WindowsApps"
!define TYPE "Software\Classes\vaxgui.project"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\vaxgui"

!include MUI2.nsh
!include LogicLib.nsh
!define MUI_ICON "@icon@"
!define MUI_UNICON "@icon@"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_LICENSE "@licence@"
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; A running program cannot be opened for writing.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL "Close vaxgui first." /SD IDCANCEL IDRETRY`
      Abort "vaxgui is still running."
    ${EndIf}
  ${Loop}
!macroend

!macro RemoveProgram
  !insertmacro RequireClosed "${WINDOW}"
  !insertmacro RequireClosed "${FOLDER}\vaxgui.exe"
  RMDir /r "${FOLDER}\_internal"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "${FOLDER}"
  File /r "@files@"
  WriteUninstaller "${FOLDER}\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\vaxgui.lnk" "${WINDOW}"

  CreateDirectory "${COMMANDS}"
  FileOpen $0 "${COMMANDS}\vaxgui.cmd" w
  FileWrite $0 '@"%LOCALAPPDATA%\Programs\vaxgui\vaxgui.exe" %*$\r$\n'
  FileClose $0

  WriteRegStr HKCU "Software\Classes\.vaxproj" "" "vaxgui.project"
  WriteRegStr HKCU "${TYPE}" "" "vaxgui project"
  WriteRegStr HKCU "${TYPE}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${ENTRY}" "DisplayName" "vaxgui"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "@version@"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "${WINDOW},0"
  WriteRegStr HKCU "${ENTRY}" "Publisher" "@publisher@"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"${FOLDER}\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"${FOLDER}\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "${WINDOW}"
  Delete "${FOLDER}\vaxgui.exe"
  Delete "${FOLDER}\LICENSE"
  Delete "${FOLDER}\THIRD-PARTY-NOTICES.txt"
  Delete "${FOLDER}\uninstall.exe"
  RMDir "${FOLDER}"
  RMDir /r "$LOCALAPPDATA\vaxgui\Cache"
  RMDir "$LOCALAPPDATA\vaxgui"
  Delete "$SMPROGRAMS\vaxgui.lnk"
  Delete "${COMMANDS}\vaxgui.cmd"
  DeleteRegKey HKCU "Software\Classes\.vaxproj"
  DeleteRegKey HKCU "${TYPE}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro AnnounceFileTypes
SectionEnd
