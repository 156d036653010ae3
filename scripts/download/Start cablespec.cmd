@echo off
title cablespec
rem Opened from inside the zip, this file is alone in a temporary folder.
if exist "%~dp0python\python.exe" goto start
echo Extract the whole zip first: right-click it, and choose "Extract All". See README.html.
pause
exit /b 1
:start
call "%~dp0cablespec.cmd" serve %*
if errorlevel 130 exit /b 0
if errorlevel 1 pause
