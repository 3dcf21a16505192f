"""Stand-ins for the rest of a desktop: a file manager that drops a file, and the portal that shows file dialogs."""
import sys
from pathlib import Path


def drop(path, window_id):
    """By the XDND protocol."""
    from Xlib import X, display
    from Xlib.protocol import event

    server = display.Display()
    atom = server.intern_atom
    target = server.create_resource_object("window", int(window_id))
    source = server.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
    source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
    for message, data in (("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]),
                          ("XdndPosition", [0, 300 << 16 | 300, X.CurrentTime, atom("XdndActionCopy")]),
                          ("XdndDrop", [0, X.CurrentTime, 0, 0])):
        target.send_event(event.ClientMessage(window=target, client_type=atom(message), data=(32, [source.id, *data])))
    while (asked := server.next_event()).type != X.SelectionRequest:
        pass
    asked.requestor.change_property(asked.property, asked.target, 8, (Path(path).resolve().as_uri() + "\r\n").encode())
    asked.requestor.send_event(event.SelectionNotify(time=asked.time, requestor=asked.requestor, selection=asked.selection,
                                                     target=asked.target, property=asked.property))
    while server.next_event().client_type != atom("XdndFinished"):
        pass
    server.close()


def serve_portal(answers):
    """Gives each dialog the next of these paths, or cancels it for an empty one."""
    import dbus.service
    from dbus.mainloop.glib import DBusGMainLoop
    from gi.repository import GLib

    bus = dbus.SessionBus(mainloop=DBusGMainLoop())

    def answer(sender, options):
        request = f"/org/freedesktop/portal/desktop/request/{sender[1:].replace('.', '_')}/{options['handle_token']}"
        path = answers.pop(0)
        signal = dbus.lowlevel.SignalMessage(request, "org.freedesktop.portal.Request", "Response")
        signal.set_destination(sender)
        signal.append(0 if path else 1, {"uris": dbus.Array([Path(path).resolve().as_uri()], "s")}, signature="ua{sv}")
        GLib.timeout_add(100, lambda: bus.send_message(signal) and False)
        print(options.get("current_name", "open"), flush=True)
        return request

    method = {"dbus_interface": "org.freedesktop.portal.FileChooser", "in_signature": "ssa{sv}", "out_signature": "o",
              "sender_keyword": "sender"}

    class FileChooser(dbus.service.Object):
        @dbus.service.method(**method)
        def OpenFile(self, parent, title, options, sender):
            return answer(sender, options)

        @dbus.service.method(**method)
        def SaveFile(self, parent, title, options, sender):
            return answer(sender, options)

    FileChooser(dbus.service.BusName("org.freedesktop.portal.Desktop", bus), "/org/freedesktop/portal/desktop")
    print("ready", flush=True)
    GLib.MainLoop().run()


if __name__ == "__main__":
    serve_portal(sys.argv[1:])
