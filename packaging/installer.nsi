; The per-user installer. bundle.py compiles it, and defines VERSION, FILES, KILOBYTES, ICON,
; REMOVALS, TARGET and COMPRESS.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
!if ${COMPRESS} = 1
  SetCompressor /SOLID lzma
!else
  SetCompress off
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define PRODUCT "APAA Workbench"
!define WINDOW "$INSTDIR\apaa-workbench.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\APAAWorkbench"
!define STUDY "APAAWorkbench.Study"
!define SUFFIX_KEY "Software\Classes\.apaa"
!define STUDY_KEY "Software\Classes\${STUDY}"

Name "${PRODUCT}"
BrandingText "${PRODUCT} ${VERSION}"
OutFile "${TARGET}"
InstallDir "$LOCALAPPDATA\Programs\${PRODUCT}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
AllowSkipFiles off

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "${PRODUCT}"
!define MUI_LANGDLL_INFO "Оберіть мову / Choose a language"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Ukrainian
!insertmacro MUI_RESERVEFILE_LANGDLL

LangString StudyType ${LANG_ENGLISH} "${PRODUCT} study"
LangString StudyType ${LANG_UKRAINIAN} "Проєкт ${PRODUCT}"
LangString InUse ${LANG_ENGLISH} "${PRODUCT} is running. Save your work, close it and try again."
LangString InUse ${LANG_UKRAINIAN} "${PRODUCT} ще працює. Збережіть роботу, закрийте програму й повторіть спробу."
LangString TooOld ${LANG_ENGLISH} "${PRODUCT} needs 64-bit Windows 10, version 1809, or newer."
LangString TooOld ${LANG_UKRAINIAN} "Для ${PRODUCT} потрібна 64-розрядна Windows 10 версії 1809 або новіша."
LangString NotRemoved ${LANG_ENGLISH} "The installed version could not be removed."
LangString NotRemoved ${LANG_UKRAINIAN} "Не вдалося видалити встановлену версію."

; Windows does not let a running program be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(InUse)" /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro AnnounceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
  !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function un.onInit
  ReadRegStr $0 HKCU "${ENTRY}" InstallerLanguage
  ${If} $0 != ""
    StrCpy $LANGUAGE $0
  ${EndIf}
FunctionEnd

Section
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastBuild} 17763 ; Windows 10 1809, the oldest that Qt supports
    MessageBox MB_ICONSTOP "$(TooOld)" /SD IDOK
    Abort
  ${EndIf}

  ; Libraries left over from another version could be loaded in place of the new ones.
  ReadRegStr $1 HKCU "${ENTRY}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro WaitUntilClosed "$1\apaa-workbench.exe"
    !insertmacro WaitUntilClosed "$1\apaa.exe"
    ClearErrors
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    ${If} ${Errors}
      Abort "$(NotRemoved)"
    ${EndIf}
    Delete "$1\uninstall.exe"
    RMDir $1
  ${EndIf}

  SetOutPath $INSTDIR
  File /r "${FILES}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath $DOCUMENTS ; the shortcut starts here, so studies are not saved among the program's files
  CreateShortcut "$SMPROGRAMS\${PRODUCT}.lnk" "${WINDOW}"

  WriteRegStr HKCU "${ENTRY}" DisplayName "${PRODUCT}"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${ENTRY}" InstallerLanguage $LANGUAGE
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1

  ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
  ${If} $0 != "${STUDY}"
    WriteRegStr HKCU "${ENTRY}" EarlierAssociation $0
  ${EndIf}
  WriteRegStr HKCU "${SUFFIX_KEY}" "" "${STUDY}"
  WriteRegStr HKCU "${STUDY_KEY}" "" "$(StudyType)"
  WriteRegStr HKCU "${STUDY_KEY}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${STUDY_KEY}\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro AnnounceAssociations
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "$INSTDIR\apaa.exe"

  ; Files go by name and folders only if empty, so whatever the user keeps here stays.
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  Delete "$SMPROGRAMS\${PRODUCT}.lnk"

  ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
  ${If} $0 == "${STUDY}"
    ReadRegStr $0 HKCU "${ENTRY}" EarlierAssociation
    ${If} $0 == ""
      DeleteRegValue HKCU "${SUFFIX_KEY}" ""
      DeleteRegKey /ifempty HKCU "${SUFFIX_KEY}"
    ${Else}
      WriteRegStr HKCU "${SUFFIX_KEY}" "" $0
    ${EndIf}
  ${EndIf}
  DeleteRegKey HKCU "${STUDY_KEY}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro AnnounceAssociations
SectionEnd
