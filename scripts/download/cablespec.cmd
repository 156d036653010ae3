@echo off
rem The command line. The catalogue is outside this folder, so a new version replaces none of it.
setlocal
if not defined CABLESPEC_DB if not exist "%USERPROFILE%\cablespec-data" mkdir "%USERPROFILE%\cablespec-data"
if not defined CABLESPEC_DB set "CABLESPEC_DB=%USERPROFILE%\cablespec-data\cablespec.db"
"%~dp0python\python.exe" -m cablespec %*
exit /b %errorlevel%
