@echo off
rem Runs spillover on Windows. JAVA_HOME chooses the JDK, and JAVA_OPTS adds JVM flags.
setlocal
set "SPILLOVER_JAVA=java"
if defined JAVA_HOME set "SPILLOVER_JAVA=%JAVA_HOME%\bin\java.exe"
"%SPILLOVER_JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo spillover: no Java found; install a JDK, version 17 or later 1>&2
  exit /b 1
)
"%SPILLOVER_JAVA%" -XX:MaxRAMPercentage=75 -XX:-UsePerfData %JAVA_OPTS% -jar "%~dp0spillover.jar" %*
exit /b %ERRORLEVEL%
