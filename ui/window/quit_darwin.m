//go:build !nogui

#import <Cocoa/Cocoa.h>
#import <objc/runtime.h>
#include "_cgo_export.h"

// Only a logout, a restart or a shutdown gives a reason. The keeper is told of those by the system.
static NSApplicationTerminateReply shouldTerminate(id delegate, SEL selector, NSApplication *app) {
  NSAppleEventDescriptor *event = NSAppleEventManager.sharedAppleEventManager.currentAppleEvent;
  if ([event attributeDescriptorForKeyword:kAEQuitReason] || [event paramDescriptorForKeyword:kAEQuitReason]) {
    return NSTerminateNow;
  }
  windowQuitChosen();
  return NSTerminateCancel;
}

// If GLFW's delegate has no such method, nothing changes.
void windowAnswerQuit(void) {
  Method answer = class_getInstanceMethod(object_getClass(NSApp.delegate), @selector(applicationShouldTerminate:));
  if (answer != NULL) method_setImplementation(answer, (IMP)shouldTerminate);
}
