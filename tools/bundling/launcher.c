// Starts the bundle's own Python, wherever the folder has been put, and passes the arguments on.
// MODULE is the module to run. For Windows, PYTHON is the program in the folder "runtime".

#include <stdio.h>
#include <stdlib.h>

#define LONGEST 32768
#define MISSING "The folder \"runtime\" is not beside this program. Unzip the whole download first."

#ifdef _WIN32
#include <windows.h>
#include <shlwapi.h>

int main(void) {
    static wchar_t folder[LONGEST], command[LONGEST];
    GetModuleFileNameW(NULL, folder, LONGEST);
    *wcsrchr(folder, L'\\') = 0;
    _snwprintf(command, LONGEST - 1, L"\"%ls\\runtime\\" PYTHON "\" -P -m " MODULE " %ls", folder,
               PathGetArgsW(GetCommandLineW()));
    // Another Python's settings must not reach this one, or its children.
    SetEnvironmentVariableA("PYTHONHOME", NULL);
    SetEnvironmentVariableA("PYTHONPATH", NULL);
    SetEnvironmentVariableA("PYTHONNOUSERSITE", "1");

    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION game;
    if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &game)) {
        if (GetStdHandle(STD_ERROR_HANDLE)) {
            fprintf(stderr, "%s\n", MISSING);
        } else {
            MessageBoxA(NULL, MISSING, "Everstreet", MB_ICONERROR);
        }
        return 1;
    }
    SetConsoleCtrlHandler(NULL, TRUE);  // Ctrl+C is for the game, which saves before it ends.
    DWORD status = 1;
    WaitForSingleObject(game.hProcess, INFINITE);
    GetExitCodeProcess(game.hProcess, &status);
    return status;
}

#else
#include <string.h>
#include <unistd.h>

int main(int count, char **given) {
    static char folder[LONGEST], python[2 * LONGEST];
    if (readlink("/proc/self/exe", folder, LONGEST - 1) < 0) {
        perror("/proc/self/exe");
        return 1;
    }
    *strrchr(folder, '/') = 0;
    snprintf(python, sizeof python, "%s/runtime/%s", folder, PYTHON);
    unsetenv("PYTHONHOME");
    unsetenv("PYTHONPATH");
    setenv("PYTHONNOUSERSITE", "1", 1);

    char *command[count + 4];
    memcpy(command, (char *[]){python, "-P", "-m", MODULE}, 4 * sizeof *command);
    memcpy(command + 4, given + 1, count * sizeof *command);
    execv(python, command);
    fprintf(stderr, "%s\n", MISSING);
    return 1;
}
#endif
