' Prints a line for each process: its id, its parent's id, and when it was created.
On Error Resume Next
For Each process In GetObject("winmgmts:\\.\root\cimv2").ExecQuery("SELECT * FROM Win32_Process")
  ' Wine does not know when a process was created.
  created = ""
  created = process.CreationDate
  WScript.Echo process.ProcessId & " " & process.ParentProcessId & " " & created
Next
