; The per-user installer. bundle.py defines APP, ICON, OUTPUT, SIZE_KB and VERSION.

; Debian's NSIS can make a 64-bit installer, which Wine runs without its 32-bit half. NSIS for Windows cannot.
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif
; LZMA would make it a third smaller, and add two minutes to every build.
SetCompressor zlib
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh

!define PROGRAM "$INSTDIR\venturi-gui.exe"
!define SESSION_TYPE "Venturi.Session"
!define CLASSES "Software\Classes"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Venturi"

Name "Venturi"
OutFile "${OUTPUT}"
BrandingText "Venturi ${VERSION}"
; The user's data is in $LOCALAPPDATA\Venturi, which nothing here touches.
InstallDir "$LOCALAPPDATA\Programs\Venturi"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Venturi"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "Venturi installer"
VIAddVersionKey "LegalCopyright" "See THIRD-PARTY-NOTICES.txt"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs Venturi ${VERSION} for you alone. It needs no administrator and no \
  network.$\r$\n$\r$\nAn earlier version is replaced. Your sessions, meters and settings are kept."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes Venturi. Your sessions, meters and settings are kept."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; A running program cannot be opened for writing. Replacing half its files would break it.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close Venturi, then retry." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort "Venturi is still running."
    ${EndIf}
  ${Loop}
!macroend

; By name, never the whole folder: people save sessions beside the program.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "${PROGRAM}"
  !insertmacro WaitUntilClosed "$INSTDIR\venturi.exe"
  ${If} ${FileExists} "$INSTDIR\_internal\venturi_gui\*.*"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
  Delete "${PROGRAM}"
  Delete "$INSTDIR\venturi.exe"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Section "Install"
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${APP}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Venturi.lnk" "${PROGRAM}"

  WriteRegStr HKCU "${CLASSES}\.venturi" "" "${SESSION_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${SESSION_TYPE}" "" "Venturi session"
  WriteRegStr HKCU "${CLASSES}\${SESSION_TYPE}\DefaultIcon" "" "${PROGRAM},0"
  WriteRegStr HKCU "${CLASSES}\${SESSION_TYPE}\shell\open\command" "" '"${PROGRAM}" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Venturi"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "${PROGRAM},0"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" ${SIZE_KB}
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Venturi.lnk"

  ReadRegStr $0 HKCU "${CLASSES}\.venturi" ""
  ${If} $0 == "${SESSION_TYPE}"
    DeleteRegKey HKCU "${CLASSES}\.venturi"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${SESSION_TYPE}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro AnnounceFileTypes
SectionEnd
