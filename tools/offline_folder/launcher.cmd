@echo off
rem Double-click this, or drop a project on it. lib\pileline\launcher.py says what then happens.
setlocal EnableDelayedExpansion
set "PILELINE_LAUNCHED_BY=!cmdcmdline!"
setlocal DisableDelayedExpansion
title Pileline
if not exist "%~dp0python\python.exe" goto not_unpacked
set PYTHONHOME=
set PYTHONPATH=
"%~dp0python\python.exe" "%~dp0python\start.py" pileline.launcher:main %*
set status=%errorlevel%
goto end

:not_unpacked
echo {zh}
echo {en}
set status=1

:end
pause
rem Without /b, or cmd would go on to run what follows an ampersand in a dropped path.
exit %status%
