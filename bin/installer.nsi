; The Windows installer of a product, for one user. "penumbra package" runs makensis on this script, in the app's folder.
;
; Each version goes into a folder of its own. Only once that is complete do the shortcut and the registry turn to it, so
; an upgrade that is interrupted leaves the old version working, and so does one that is made while the app runs.
;
;   /S     installs without a window, and does not start the app
;   /RUN   waits for the old version to quit, and starts the new one

; Only some builds of NSIS can make a 64-bit installer. The 32-bit one does the same.
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif

Var Title
Var Vendor
Var Shortcut
Var Extension
Var TypeName
; The folder of the version that is being installed, and how many others are still running.
Var Folder
Var Running

; Gives ID, PROGRAM and VERSION, and the macros Describe and ForEachFileType.
!include "${DETAILS}"
!include FileFunc.nsh
!include LogicLib.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${ID}"
!define CLASSES "Software\Classes"
!define PINNED "$QUICKLAUNCH\User Pinned\TaskBar"
; Only a folder with this file is ever deleted, since /D can name a folder that has other things in it.
!define MARKER "installed-by-${PROGRAM}"
!define SECONDS_TO_QUIT 60

RequestExecutionLevel user
ManifestDPIAware true
InstallDir "$LOCALAPPDATA\Programs\${PROGRAM}"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation
AllowSkipFiles off
AutoCloseWindow true
BrandingText " "
ShowInstDetails nevershow

Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

LoadLanguageFile "${NSISDIR}\Contrib\Language files\English.nlf"
LoadLanguageFile "${NSISDIR}\Contrib\Language files\German.nlf"
LangString StillRunning ${LANG_ENGLISH} "$Title is still running. Close it, and try again."
LangString StillRunning ${LANG_GERMAN} "$Title läuft noch. Schließen Sie das Programm und versuchen Sie es erneut."

; Deletes each version but the one in $Folder. One that is running cannot be opened for writing, and is only counted.
!macro RemoveOtherVersions
  StrCpy $Running 0
  FindFirst $0 $1 "$INSTDIR\app-*"
  ${DoWhile} $1 != ""
    ${If} "$INSTDIR\$1" != $Folder
    ${AndIf} ${FileExists} "$INSTDIR\$1\${MARKER}"
      FileOpen $2 "$INSTDIR\$1\${PROGRAM}.exe" a
      ${If} $2 == ""
        IntOp $Running $Running + 1
      ${Else}
        FileClose $2
        RMDir /r "$INSTDIR\$1"
      ${EndIf}
    ${EndIf}
    FindNext $0 $1
  ${Loop}
  FindClose $0
!macroend

!macro AnnounceFileTypes
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

; The app is offered under "Open with", and becomes the default only for a type that has none.
Function AddFileType
  WriteRegStr HKCU "${CLASSES}\${ID}.$Extension" "" $TypeName
  WriteRegStr HKCU "${CLASSES}\${ID}.$Extension\DefaultIcon" "" "$Folder\${PROGRAM}.exe,0"
  WriteRegStr HKCU "${CLASSES}\${ID}.$Extension\shell\open\command" "" '"$Folder\${PROGRAM}.exe" "%1"'
  WriteRegStr HKCU "${CLASSES}\.$Extension\OpenWithProgids" "${ID}.$Extension" ""
  ReadRegStr $0 HKCR ".$Extension" ""
  ${If} $0 == ""
    WriteRegStr HKCU "${CLASSES}\.$Extension" "" "${ID}.$Extension"
  ${EndIf}
  WriteRegStr HKCU "${UNINSTALL_KEY}\FileTypes" $Extension ""
FunctionEnd

Section
  !insertmacro Describe
  StrCpy $Folder "$INSTDIR\app-${VERSION}"
  StrCpy $0 1
  ${DoWhile} ${FileExists} $Folder
    IntOp $0 $0 + 1
    StrCpy $Folder "$INSTDIR\app-${VERSION}-$0"
  ${Loop}
  SetOutPath $Folder
  FileOpen $0 "$Folder\${MARKER}" w
  FileClose $0
  File /r "*"

  SetOutPath $Folder
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\$Shortcut" "$Folder\${PROGRAM}.exe"
  ${If} ${FileExists} "${PINNED}\$Shortcut"
    CreateShortcut "${PINNED}\$Shortcut" "$Folder\${PROGRAM}.exe"
  ${EndIf}
  !insertmacro ForEachFileType AddFileType
  !insertmacro AnnounceFileTypes
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName $Title
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$Folder\${PROGRAM}.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" Publisher $Vendor
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1

  !insertmacro RemoveOtherVersions
  ${GetParameters} $3
  ClearErrors
  ${GetOptions} $3 "/RUN" $4
  ${IfNot} ${Errors}
    StrCpy $4 ${SECONDS_TO_QUIT}
    ${DoWhile} $Running > 0
      IntOp $4 $4 - 1
      ${IfThen} $4 < 0 ${|} ${Break} ${|}
      Sleep 1000
      !insertmacro RemoveOtherVersions
    ${Loop}
    Exec '"$Folder\${PROGRAM}.exe"'
  ${ElseIfNot} ${Silent}
    Exec '"$Folder\${PROGRAM}.exe"'
  ${EndIf}
SectionEnd

; The user's data folder stays.
Section Uninstall
  !insertmacro Describe
  SetOutPath $TEMP
  !insertmacro RemoveOtherVersions
  ${If} $Running > 0
    MessageBox MB_ICONEXCLAMATION "$(StillRunning)" /SD IDOK
    Abort "$(StillRunning)"
  ${EndIf}

  ; The registry has the file types of earlier versions too.
  StrCpy $1 0
  ${Do}
    EnumRegValue $Extension HKCU "${UNINSTALL_KEY}\FileTypes" $1
    ${IfThen} $Extension == "" ${|} ${Break} ${|}
    DeleteRegKey HKCU "${CLASSES}\${ID}.$Extension"
    DeleteRegValue HKCU "${CLASSES}\.$Extension\OpenWithProgids" "${ID}.$Extension"
    ReadRegStr $0 HKCU "${CLASSES}\.$Extension" ""
    ${If} $0 == "${ID}.$Extension"
      DeleteRegValue HKCU "${CLASSES}\.$Extension" ""
    ${EndIf}
    DeleteRegKey /ifempty HKCU "${CLASSES}\.$Extension\OpenWithProgids"
    DeleteRegKey /ifempty HKCU "${CLASSES}\.$Extension"
    IntOp $1 $1 + 1
  ${Loop}
  !insertmacro AnnounceFileTypes
  Delete "$SMPROGRAMS\$Shortcut"
  Delete "${PINNED}\$Shortcut"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
SectionEnd
