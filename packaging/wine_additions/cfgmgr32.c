/* The three device functions that pySerial loads to list ports. Wine 8 has two of them, in setupapi. */
#include <windows.h>

enum { NO_SUCH_DEVICE = 13 };

static void *in_setupapi(const char *name) { return GetProcAddress(LoadLibraryA("setupapi"), name); }

__declspec(dllexport) DWORD WINAPI CM_Get_Parent(DWORD *parent, DWORD device, ULONG flags)
{
    DWORD (WINAPI *own)(DWORD *, DWORD, ULONG) = in_setupapi("CM_Get_Parent");
    return own(parent, device, flags);
}

__declspec(dllexport) DWORD WINAPI CM_Get_Device_IDW(DWORD device, WCHAR *name, ULONG length, ULONG flags)
{
    DWORD (WINAPI *own)(DWORD, WCHAR *, ULONG, ULONG) = in_setupapi("CM_Get_Device_IDW");
    return own(device, name, length, flags);
}

__declspec(dllexport) DWORD WINAPI CM_MapCrToWin32Err(DWORD result, DWORD otherwise)
{
    return result == 0 ? ERROR_SUCCESS : result == NO_SUCH_DEVICE ? ERROR_NOT_FOUND : otherwise;
}
