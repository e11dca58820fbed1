//go:build !nogui

#import <Cocoa/Cocoa.h>
#import <UserNotifications/UserNotifications.h>
#include "_cgo_export.h"

@interface TokentrayListener : NSObject <UNUserNotificationCenterDelegate>
@end

@implementation TokentrayListener
- (void)reopen:(NSAppleEventDescriptor *)event reply:(NSAppleEventDescriptor *)reply {
  trayReopened();
}

// Without this, nothing shows while the app is the active one.
- (void)userNotificationCenter:(UNUserNotificationCenter *)center
       willPresentNotification:(UNNotification *)notification
         withCompletionHandler:(void (^)(UNNotificationPresentationOptions))show {
  show(UNNotificationPresentationOptionBanner | UNNotificationPresentationOptionList);
}

- (void)userNotificationCenter:(UNUserNotificationCenter *)center
    didReceiveNotificationResponse:(UNNotificationResponse *)response
             withCompletionHandler:(void (^)(void))done {
  trayNotificationClicked((char *)response.notification.request.identifier.UTF8String);
  done();
}
@end

// The system does not keep its listeners alive. Only the main thread calls this.
static TokentrayListener *listener(void) {
  static TokentrayListener *kept;
  if (kept == nil) kept = [TokentrayListener new];
  return kept;
}

// This must come after the launch, in which AppKit sets a handler of its own.
void trayListenForReopen(void) {
  dispatch_async(dispatch_get_main_queue(), ^{
    [NSAppleEventManager.sharedAppleEventManager setEventHandler:listener()
                                                     andSelector:@selector(reopen:reply:)
                                                   forEventClass:kCoreEventClass
                                                      andEventID:kAEReopenApplication];
  });
}

// The notification centre ends a program that is not in an app bundle.
bool trayPrepareNotifications(void) {
  @autoreleasepool {
    NSBundle *bundle = NSBundle.mainBundle;
    if (bundle.bundleIdentifier == nil || ![bundle.bundlePath hasSuffix:@".app"]) return false;
    UNUserNotificationCenter.currentNotificationCenter.delegate = listener();
    return true;
  }
}

void trayAskToNotify(void) {
  @autoreleasepool {
    [UNUserNotificationCenter.currentNotificationCenter requestAuthorizationWithOptions:UNAuthorizationOptionAlert
                                                                      completionHandler:^(BOOL granted, NSError *error) {}];
  }
}

// It asks for permission too, in case no window has been open. A plain "no" is respected; a failure falls back to the script.
void trayNotify(char *identifier, char *title, char *text) {
  @autoreleasepool {
    UNMutableNotificationContent *content = [UNMutableNotificationContent new];
    content.title = [NSString stringWithUTF8String:title] ?: @"";
    content.body = [NSString stringWithUTF8String:text] ?: @"";
    NSString *name = [NSString stringWithUTF8String:identifier] ?: @"unnamed";
    UNNotificationRequest *request = [UNNotificationRequest requestWithIdentifier:name content:content trigger:nil];
    void (^fallBack)(NSError *) = ^(NSError *error) {
      if (error != nil) trayNotificationFailed((char *)content.title.UTF8String, (char *)content.body.UTF8String);
    };
    UNUserNotificationCenter *center = UNUserNotificationCenter.currentNotificationCenter;
    [center requestAuthorizationWithOptions:UNAuthorizationOptionAlert completionHandler:^(BOOL granted, NSError *error) {
      if (granted) [center addNotificationRequest:request withCompletionHandler:fallBack];
      else fallBack(error);
    }];
  }
}
