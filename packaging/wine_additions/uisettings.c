/* As much of Windows 10's UISettings class as Qt needs to open a window: the theme's colours. Wine 8 lacks it. */
#include <windows.h>

typedef struct { BYTE alpha, red, green, blue; } Colour;
typedef struct { void **methods; } Object;

enum { BACKGROUND, FOREGROUND };
static const GUID UI_SETTINGS_3 = {0x03021be4, 0x5254, 0x4781, {0x81, 0x94, 0x51, 0x68, 0xf7, 0xd0, 0x6d, 0x7b}};
static Object settings, colours;

static HRESULT WINAPI query_interface(Object *self, const GUID *wanted, Object **found)
{
    *found = IsEqualGUID(wanted, &UI_SETTINGS_3) ? &colours : self;
    return S_OK;
}

static ULONG WINAPI never_freed(Object *self) { return 1; }

static HRESULT WINAPI activate(Object *self, Object **instance)
{
    *instance = &settings;
    return S_OK;
}

static HRESULT WINAPI colour_value(Object *self, int kind, Colour *colour)
{
    const Colour white = {255, 255, 255, 255}, black = {255, 0, 0, 0}, accent = {255, 0, 120, 215};
    *colour = kind == BACKGROUND ? white : kind == FOREGROUND ? black : accent;
    return S_OK;
}

/* Every Windows Runtime interface starts with these six; Qt calls only the first three. */
#define INSPECTABLE query_interface, never_freed, never_freed, NULL, NULL, NULL

static Object factory = {(void *[]){INSPECTABLE, activate}};
static Object settings = {(void *[]){INSPECTABLE}};
static Object colours = {(void *[]){INSPECTABLE, colour_value}};

__declspec(dllexport) HRESULT WINAPI DllGetActivationFactory(void *class_name, Object **found)
{
    *found = &factory;
    return S_OK;
}
