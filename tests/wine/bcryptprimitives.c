/* Rust takes its random bytes from ProcessPrng, which Wine 8 lacks. For the tests only: never ship it. */

#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
  return count <= MAXDWORD && RtlGenRandom(bytes, (ULONG)count);
}
