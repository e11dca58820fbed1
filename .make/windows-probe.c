// Does to Tokentray what Windows and a person would, and reports what they would see. Status 0 means yes, or done.
#include <windows.h>
#include <shellapi.h>
#include <stdio.h>
#include <tlhelp32.h>
#include <wchar.h>
#include <wincrypt.h>

// Some of the installer's pages end the title with a space.
static HWND shown(const wchar_t *title) {
  HWND window = NULL;
  while ((window = FindWindowExW(NULL, window, NULL, NULL))) {
    wchar_t text[200] = L"";
    int length = GetWindowTextW(window, text, ARRAYSIZE(text));
    if (length > 0 && text[length - 1] == L' ') text[length - 1] = 0;
    if (IsWindowVisible(window) && wcscmp(text, title) == 0) break;
  }
  return window;
}

static HWND icon_window(void) { return FindWindowW(L"SystrayClass", NULL); }

static BOOL CALLBACK print_text(HWND control, LPARAM unused) {
  (void)unused;
  wchar_t text[1000] = L"";
  SendMessageW(control, WM_GETTEXT, ARRAYSIZE(text), (LPARAM)text);
  wprintf(L"%ls\n", text);
  return TRUE;
}

static BOOL runs(const wchar_t *program) {
  HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
  PROCESSENTRY32W process = {.dwSize = sizeof process};
  for (BOOL more = Process32FirstW(all, &process); more; more = Process32NextW(all, &process)) {
    if (_wcsicmp(process.szExeFile, program) == 0) return TRUE;
  }
  return FALSE;
}

// fits_work_area also wants the window to be as wide as that, in the screen's own pixels.
static BOOL fits_work_area(HWND window, int least_width) {
  RECT frame, area, both;
  SetProcessDPIAware();
  if (!GetWindowRect(window, &frame) || !SystemParametersInfoW(SPI_GETWORKAREA, 0, &area, 0)) return FALSE;
  return IntersectRect(&both, &frame, &area) && EqualRect(&both, &frame) && frame.right - frame.left >= least_width;
}

static BOOL print_clipboard(void) {
  if (!OpenClipboard(NULL)) return printf("(busy)") < 0;
  HANDLE text = GetClipboardData(CF_UNICODETEXT);
  if (text) wprintf(L"%ls", (wchar_t *)GlobalLock(text));
  return CloseClipboard();
}

// What Wine's Shell_NotifyIcon sends to the taskbar.
struct icon_request {
  DWORD window, id, flags, message;
  wchar_t tip[128];
  DWORD state, state_mask;
  wchar_t text[256];
};

static const wchar_t *busy_file;

static LRESULT CALLBACK taskbar(HWND window, UINT message, WPARAM w, LPARAM l) {
  if (message != WM_COPYDATA) return DefWindowProcW(window, message, w, l);
  COPYDATASTRUCT *data = (COPYDATASTRUCT *)l;
  struct icon_request *request = data->lpData;
  BOOL busy = GetFileAttributesW(busy_file) != INVALID_FILE_ATTRIBUTES;
  if (data->dwData == NIM_ADD) wprintf(busy ? L"refused\n" : L"added\n");
  if (!busy && request->flags & NIF_INFO) wprintf(L"balloon: %ls\n", request->text);
  fflush(stdout);
  return !busy;
}

// Poses as the taskbar, which refuses everything while the file exists, until its window is closed.
static BOOL be_taskbar(const wchar_t *file) {
  busy_file = file;
  RegisterClassW(&(WNDCLASSW){.lpfnWndProc = taskbar, .lpszClassName = L"Shell_TrayWnd"});
  HWND window = CreateWindowExW(WS_EX_TOPMOST, L"Shell_TrayWnd", L"Stand-in taskbar", WS_POPUP | WS_VISIBLE,
                                0, 0, 1, 1, NULL, NULL, NULL, NULL);
  MSG message;
  while (IsWindow(window)) {
    MsgWaitForMultipleObjects(0, NULL, FALSE, INFINITE, QS_ALLINPUT);
    while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE)) DispatchMessageW(&message);
  }
  return TRUE;
}

// Runs a command in a job, then ends all that is left in the job, as OpenSSH does.
static BOOL run_in_job(DWORD limit, wchar_t *command) {
  HANDLE job = CreateJobObjectW(NULL, NULL);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = limit};
  STARTUPINFOW start = {.cb = sizeof start};
  PROCESS_INFORMATION child;
  DWORD status = 1;
  if (!SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) ||
      !CreateProcessW(NULL, command, NULL, NULL, FALSE, CREATE_SUSPENDED, NULL, NULL, &start, &child) ||
      !AssignProcessToJobObject(job, child.hProcess)) return FALSE;
  ResumeThread(child.hThread);
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return TerminateJobObject(job, 1) && status == 0;
}

static BOOL trust(const wchar_t *pem_file) {
  static char pem[8000];
  BYTE certificate[8000];
  DWORD size = sizeof certificate;
  FILE *file = _wfopen(pem_file, L"rb");
  HCERTSTORE roots = CertOpenStore(CERT_STORE_PROV_SYSTEM_W, 0, 0, CERT_SYSTEM_STORE_LOCAL_MACHINE, L"Root");
  return file && fread(pem, 1, sizeof pem - 1, file) &&
         CryptStringToBinaryA(pem, 0, CRYPT_STRING_BASE64HEADER, certificate, &size, NULL, NULL) &&
         CertAddEncodedCertificateToStore(roots, X509_ASN_ENCODING, certificate, size, CERT_STORE_ADD_ALWAYS, NULL) &&
         CertCloseStore(roots, 0);
}

// 0 is unaware, 1 follows the main screen, and 2 follows each screen.
static int dpi_awareness(HWND window) {
  HMODULE user32 = GetModuleHandleW(L"user32");
  HANDLE(WINAPI * context)(HWND) = (void *)GetProcAddress(user32, "GetWindowDpiAwarenessContext");
  int(WINAPI * awareness)(HANDLE) = (void *)GetProcAddress(user32, "GetAwarenessFromDpiAwarenessContext");
  return awareness(context(window));
}

static BOOL act(const wchar_t *verb, wchar_t *what) {
#define ON(name) if (wcscmp(verb, name) == 0) return
  HWND window = shown(what), icon = icon_window();
  ON(L"shown") window && !IsIconic(window);
  ON(L"in-front") window && !IsIconic(window) && GetForegroundWindow() == window;
  ON(L"fits-scaled") window && fits_work_area(window, 500 * 175 / 100);
  ON(L"minimise") window && PostMessageW(window, WM_SYSCOMMAND, SC_MINIMIZE, 0);
  ON(L"minimised") window && IsIconic(window);
  ON(L"close") window && PostMessageW(window, WM_CLOSE, 0, 0);
  ON(L"text") window && (EnumChildWindows(window, print_text, 0), TRUE);
  ON(L"retry") window && GetDlgItem(window, IDRETRY) && PostMessageW(window, WM_COMMAND, IDRETRY, 0);
  ON(L"next") window && PostMessageW(window, WM_COMMAND, IDOK, 0);
  ON(L"runs") runs(what);
  ON(L"clipboard") print_clipboard();
  ON(L"has-icon-window") icon != NULL;
  ON(L"icon-is-sharp") icon && dpi_awareness(icon) == 2;
  ON(L"click-icon") icon && PostMessageW(icon, WM_USER + 1, 0, WM_LBUTTONUP);
  ON(L"open-menu") icon && PostMessageW(icon, WM_USER + 1, 0, WM_RBUTTONUP);
  ON(L"close-menu") icon && PostMessageW(icon, WM_CANCELMODE, 0, 0);
  ON(L"has-menu") IsWindowVisible(FindWindowW(L"#32768", NULL));
  ON(L"click-balloon") icon && PostMessageW(icon, WM_USER + 1, 0, NIN_BALLOONUSERCLICK);
  ON(L"ask-shutdown") icon && SendMessageW(icon, WM_QUERYENDSESSION, 0, 0) == TRUE;
  ON(L"cancel-shutdown") icon && SendMessageW(icon, WM_ENDSESSION, FALSE, 0) == 0;
  ON(L"shut-down") icon && SendMessageW(icon, WM_ENDSESSION, TRUE, 0) == 0;
  ON(L"be-taskbar") be_taskbar(what);
  ON(L"in-open-job") run_in_job(JOB_OBJECT_LIMIT_BREAKAWAY_OK, what);
  ON(L"in-closed-job") run_in_job(0, what);
  ON(L"trust") trust(what);
  ON(L"ignore") TRUE;
  fwprintf(stderr, L"There is no verb %ls.\n", verb);
  return FALSE;
}

int wmain(int count, wchar_t **words) { return count < 2 || !act(words[1], count > 2 ? words[2] : L"-"); }
