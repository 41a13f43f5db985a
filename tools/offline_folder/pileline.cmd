@echo off
rem The command line, for terminals and the Task Scheduler.
setlocal DisableDelayedExpansion
if not exist "%~dp0python\python.exe" goto not_unpacked
set PYTHONHOME=
set PYTHONPATH=
"%~dp0python\python.exe" "%~dp0python\start.py" pileline.cli:program %*
exit /b %errorlevel%

:not_unpacked
echo {zh} 1>&2
echo {en} 1>&2
exit /b 1
