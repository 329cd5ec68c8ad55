@echo off
rem Opens the workbench on the folder "Shoal" in your user folder, or on one that you drop on this file.
title Shoal
if "%~1"=="" (set "folder=%USERPROFILE%\Shoal") else set "folder=%~1"
"%~dp0shoal.exe" open "%folder%" || pause
