package child

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// family is a program and all that it starts: a job object, which also ends them if this process is killed.
type family struct {
	cmd *exec.Cmd
	job windows.Handle
}

func start(cmd *exec.Cmd, _ bool) (*family, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	f := &family{cmd: cmd, job: job}
	if err := startSuspended(cmd); err != nil {
		f.release()
		return nil, err
	}
	if err := f.adopt(uint32(cmd.Process.Pid)); err != nil {
		_ = cmd.Process.Kill() // It has not run yet.
		f.wait()
		f.release()
		return nil, err
	}
	return f, nil
}

// startSuspended keeps the program from starting others before it is in the job.
func startSuspended(cmd *exec.Cmd) error {
	consoleLock.Lock()
	defer consoleLock.Unlock()
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.CreationFlags = windows.CREATE_SUSPENDED | windows.CREATE_NEW_PROCESS_GROUP
	if len(consoleProcesses()) == 0 {
		cmd.SysProcAttr.CreationFlags |= windows.CREATE_NO_WINDOW
	}
	return cmd.Start()
}

// adopt puts a suspended process in the job, and lets it run.
func (f *family) adopt(pid uint32) error {
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, pid)
	if err != nil {
		return err
	}
	defer closeHandle(process)
	if err := f.limit(windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE); err != nil {
		return err
	}
	if err := windows.AssignProcessToJobObject(f.job, process); err != nil {
		return err
	}
	return resume(pid)
}

func (f *family) limit(flags uint32) error {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	// A program that asks to leave the job would otherwise fail to start.
	limits.BasicLimitInformation.LimitFlags = flags | windows.JOB_OBJECT_LIMIT_BREAKAWAY_OK
	result, _, err := setJobInformation.Call(uintptr(f.job), windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), unsafe.Sizeof(limits))
	if result == 0 {
		return err
	}
	return nil
}

// resume has to look for the process's one thread, because os/exec does not keep its handle.
func resume(pid uint32) error {
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer closeHandle(threads)
	entry := windows.ThreadEntry32{Size: uint32(unsafe.Sizeof(windows.ThreadEntry32{}))}
	for err = windows.Thread32First(threads, &entry); err == nil; err = windows.Thread32Next(threads, &entry) {
		if entry.OwnerProcessID != pid {
			continue
		}
		thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
		if err != nil {
			return err
		}
		_, err = windows.ResumeThread(thread)
		return errors.Join(err, windows.CloseHandle(thread))
	}
	return err
}

// members lists the processes in the job, or as many of them as fit.
func (f *family) members() (pids []uint32) {
	var list struct {
		assigned, listed uint32
		pids             [maxListed]uintptr
	}
	// A list that is cut short counts as a failure, and is still of use.
	_, _, _ = queryJobInformation.Call(uintptr(f.job), windows.JobObjectBasicProcessIdList,
		uintptr(unsafe.Pointer(&list)), unsafe.Sizeof(list), 0)
	for _, pid := range list.pids[:list.listed] {
		pids = append(pids, uint32(pid))
	}
	return pids
}

func (f *family) wait() Exit {
	_ = f.cmd.Wait() // The state has the status.
	return Exit{Status: f.cmd.ProcessState.ExitCode()}
}

// signal passes any signal on as a request to end: Ctrl+C does not reach a process group of its own.
func (f *family) signal(os.Signal) { f.askToEnd() }

func (f *family) askToEnd() {
	members := f.members()
	sendBreak(uint32(f.cmd.Process.Pid), members)
	closeWindows(members)
}

func (f *family) kill() { _ = windows.TerminateJobObject(f.job, 1) } // All may have ended.

func (f *family) alive() bool { return len(f.members()) > 0 }

func (f *family) release() {
	_ = f.limit(0) // At worst, what the program left running is ended.
	closeHandle(f.job)
}

func closeHandle(handle windows.Handle) { _ = windows.CloseHandle(handle) } // It is ours, and open.
