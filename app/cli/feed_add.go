package cli

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
)

// kindFlags are the flags of one kind of feed: the one that chooses it, and its options.
type kindFlags struct {
	kind    control.FeedKind
	chooses string
	options []string
}

func feedKindFlags() []kindFlags {
	return []kindFlags{
		{control.FeedFile, "file", []string{"key", "client-id-key", "prefix", "dry-run"}},
		{control.FeedURL, "url", []string{"cors"}},
		{control.FeedOverlay, "overlay", []string{"look", "color", "text-color", "zones", "label", "obs"}},
		{control.FeedPage, "page", []string{"query", "size", "hide", "obs"}},
		{control.FeedBPMFile, "bpm-file", []string{"obs"}},
		{control.FeedCommand, "command", nil},
	}
}

// chosenKind refuses the options of the other kinds.
func (p *program) chosenKind(command *cobra.Command) (chosen control.FeedKind, err error) {
	isSet := func(name string) bool {
		flag := command.Flag(name)
		return flag.Value.String() != flag.DefValue
	}
	goesWith := map[string][]string{}
	var allowed []string
	for _, flags := range feedKindFlags() {
		if isSet(flags.chooses) {
			chosen, allowed = flags.kind, flags.options
		}
		for _, option := range flags.options {
			goesWith[option] = append(goesWith[option], "--"+flags.chooses)
		}
	}
	if chosen == "" {
		return "", p.misuse("Choose a kind of feed: --file PATH, --url, --overlay, --page FILE, --bpm-file PATH or --command -- PROGRAM.")
	}
	for _, option := range slices.Sorted(maps.Keys(goesWith)) {
		if isSet(option) && !slices.Contains(allowed, option) {
			return "", p.misuse("--%s goes with %s.", option, strings.Join(goesWith[option], " or "))
		}
	}
	return chosen, nil
}

const feedAddExamples = `  tokentray feed add pulse --overlay --obs
  tokentray feed add pulse --overlay --look graph --zones 120=ffb020,150=ff3b30
  tokentray feed add pulse --page overlay/index.html --size 520x120 --obs
  tokentray feed add pulse --bpm-file bpm.txt
  tokentray feed add pulse --file token.txt
  tokentray feed add pulse --file .env --key PULSOID_TOKEN
  tokentray feed add chat --file config.js --key twitch.token --prefix oauth: --dry-run
  tokentray feed add chat --file .env --key TWITCH_TOKEN --client-id-key TWITCH_CLIENT_ID
  tokentray feed add pulse --url
  tokentray feed add chat --command -- ./restart-bot.sh --quiet`

func (p *program) feedAddCommand() *cobra.Command {
	var (
		command            *cobra.Command
		request            control.FeedRequest
		style              styleFlags
		obs                obsFlags
		path, prefix       string
		ratePath, pagePath string
		page               pageFlags
		dryRun             bool
	)
	command = p.onAccount("add", "Add a feed, and print its path or address", feedAddExamples, func(name string) (err error) {
		request.Account, request.Prefix = name, given(command, "prefix", prefix)
		request.Kind, err = p.chosenKind(command)
		if err != nil {
			return err
		}
		request.Style, err = p.restyle(command, request.Style, style)
		if err != nil {
			return err
		}
		if options, err := p.applyPageFlags(command, request.Page, page); err != nil {
			return err
		} else if options != nil {
			request.Page = *options
		}
		request.Path, err = wholePath(cmp.Or(path, ratePath, pagePath))
		if err != nil {
			return err
		}
		if request.Kind == control.FeedFile {
			if goOn, err := p.previewFeed(&request, dryRun); !goOn {
				return err
			}
		}
		if request.Kind == control.FeedCommand {
			request.Command, err = commandHere(command.Flags().Args()[1:])
			if err != nil {
				return err
			}
		}
		return p.addFeed(request, obs)
	})
	command.Args = takesNameAndProgram
	flags := command.Flags()
	flags.StringVar(&path, "file", "", "keep the current token in this file")
	flags.StringVar(&request.Key, "key", "", "set only this key of a settings file; see “tokentray feed keys”")
	flags.StringVar(&request.ClientIDKey, "client-id-key", "", "keep the account's client ID in this key of the same file")
	flags.StringVar(&prefix, "prefix", "", `put this before the token, in place of what the file has around it; "" for none`)
	flags.BoolVar(&dryRun, "dry-run", false, "print the line as it would be, with the token masked, and change nothing")
	flags.BoolVar(&request.Replace, "replace", false, "overwrite a file that contains something else, or a key that seems to be for something else")
	flags.BoolVar(&request.Force, "force", false, "add the feed despite a warning, such as that git would take the file")
	flags.Bool("url", false, "give the current token at a local address")
	flags.BoolVar(&request.CORS, "cors", false, "let web pages read that address")
	flags.Bool("overlay", false, "give a heart rate overlay for an OBS browser source")
	flags.StringVar(&pagePath, "page", "", "run this HTML file, an overlay written for Pulsoid, as it is and with no token")
	flags.StringVar(&ratePath, "bpm-file", "", "keep the heart rate in this file, for an OBS text source")
	flags.Bool("command", false, "run the program after -- with each new token, given in TOKENTRAY_TOKEN")
	obs.register(command, "put the overlay or the heart rate file into OBS's current scene")
	style.register(command)
	page.register(command)
	var choosers []string
	for _, kind := range feedKindFlags() {
		choosers = append(choosers, kind.chooses)
	}
	command.MarkFlagsMutuallyExclusive(choosers...)
	return command
}

func (p *program) addFeed(request control.FeedRequest, obs obsFlags) error {
	if err := p.reachOBS(&obs); err != nil {
		return err
	}
	added, err := call(p, control.AddFeed, request)
	if err != nil {
		return withFeedAdvice(err)
	}
	if added.Address == "" && added.Path != "" && added.Key == "" {
		p.sayIfOverwritten(added.ID)
	}
	p.warnOfPage(added)
	p.mentionLogin()
	return p.finishFeed(added, obs)
}

// sayIfOverwritten tells a person who chose the wrong file that nothing is lost.
func (p *program) sayIfOverwritten(id string) {
	kept, _ := call(p, control.ListReplaced, control.None{}) // The feed works all the same.
	for _, r := range kept {
		if r.ID == id {
			say("Tokentray keeps %s. To restore it, run: tokentray feed remove %s", describeReplaced(r), id)
		}
	}
}
