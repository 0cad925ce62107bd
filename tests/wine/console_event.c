/* Usage: console_event break|close COMMAND_LINE
 *
 * Starts a program, and at the end of standard input gives it an event that Wine's console cannot.
 * It does as Windows does: a new thread in the program calls its handlers, and after a close the
 * program is ended once they return, or after five seconds. The exit code is the program's. */

#include <stdio.h>
#include <string.h>
#include <windows.h>

enum { CLOSE_MILLISECONDS = 5000, KILLED = 99, FAILED = 98 };

static int fail(const char *step) {
  fprintf(stderr, "console_event: %s: error %lu\n", step, GetLastError());
  return FAILED;
}

int main(int count, char **words) {
  if (count != 3) return fail("usage");
  ULONG_PTR event = strcmp(words[1], "close") ? CTRL_BREAK_EVENT : CTRL_CLOSE_EVENT;
  STARTUPINFOA start = {.cb = sizeof start};
  PROCESS_INFORMATION program;
  if (!CreateProcessA(NULL, words[2], NULL, NULL, TRUE, 0, NULL, NULL, &start, &program))
    return fail("starting the program");
  while (getchar() != EOF) {}

  void *routine = GetProcAddress(GetModuleHandleA("kernelbase"), "CtrlRoutine");
  HANDLE handlers =
      routine ? CreateRemoteThread(program.hProcess, NULL, 0, routine, (void *)event, 0, NULL) : NULL;
  if (!handlers) {
    fail("sending the event");
    TerminateProcess(program.hProcess, FAILED);
  } else if (event == CTRL_CLOSE_EVENT) {
    WaitForSingleObject(handlers, CLOSE_MILLISECONDS);
    /* A program that is leaving has ended that thread itself, and has its exit code already. */
    DWORD result = 0;
    GetExitCodeThread(handlers, &result);
    if (result == 0 || result == STILL_ACTIVE) TerminateProcess(program.hProcess, KILLED);
  }
  DWORD code = FAILED;
  WaitForSingleObject(program.hProcess, INFINITE);
  GetExitCodeProcess(program.hProcess, &code);
  return (int)code;
}
