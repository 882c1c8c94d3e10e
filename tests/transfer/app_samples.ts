/** A small export of each app, and the `[day, title, text]` that it holds. */
import { zipOf } from "./samples.ts";

const json = (value) => JSON.stringify(value, null, 1);
const [NOTE_ID, BOOK_ID] = ["ab".repeat(16), "cd".repeat(16)];
/** 1 June 2021, at 22:30 in UTC: the next day in Berlin, and not in Lima. */
const LATE = Date.UTC(2021, 5, 1, 22, 30);
const PLUMS = ["2021-06-01", "Plums", "Picked two baskets."];
const JAM = ["2021-06-03", undefined, "Jam, at last."];

const WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
export function wordFile(...paragraphs) {
  const body = paragraphs.map((text) =>
    `<w:p><w:r><w:t>${
      text.replace("\n", "</w:t><w:br/><w:t>")
    }</w:t></w:r></w:p>`
  );
  return zipOf({
    "word/document.xml": `<w:document xmlns:w="${WORD}"><w:body>${
      body.join("")
    }</w:body></w:document>`,
  });
}

export const APP_SAMPLES = {
  "Day One's text": [{
    "Journal.txt": "\tDate:\tJune 1, 2021 at 11:40:00 PM GMT\n" +
      "\tLocation:\t4 Orchard Row\n\tWeather:\t18°C Clear\n\nPicked.\n\n" +
      "\tDate:\tJune 3, 2021 at 7:05:00 AM PDT\n\nJam, at last.\n",
  }, [["2021-06-01", undefined, "Picked."], JAM]],
  "Mini Diary's text": [{
    "diary.txt": "\tDate:\t3 June 2021 at 00:00:00 GMT\n\nJam, at last.\n",
  }, [JAM]],
  "Mini Diary's JSON": [{
    "diary.json": json({
      metadata: { application: "Mini Diary" },
      entries: { "2021-06-01": { title: "Plums", text: PLUMS[2] } },
    }),
  }, [PLUMS]],
  "jrnl's folder": [{
    "2021/06/01.txt": "[2021-06-01 09:00:00 AM] Plums *\nPicked two baskets.\n",
    "2021/06/03.txt": "[2021-06-03 09:00:00 PM] Jam, at last.\n",
  }, [PLUMS, JAM]],
  "jrnl under any extension": [{
    "work.log": "[2021-06-01 09:00] Plums\nPicked two baskets.\n",
  }, [PLUMS]],
  "jrnl's JSON": [{
    "jrnl.json": json({
      tags: {},
      entries: [
        { title: "Plums", body: PLUMS[2], date: "2021-06-01", time: "09:00" },
        { title: JAM[2], body: "", date: "2021-06-03", time: "21:00" },
      ],
    }),
  }, [PLUMS, JAM]],
  "jrnl's Markdown": [{
    "all.md": "# 2021\n\n## May\n\n### 2021-05-31 09:00 Wait.\n\n## June\n\n" +
      "### 2021-06-01 09:00 Plums\n\nPicked two baskets.\n",
    "2021-06-03_jam-at-last.md": "# 2021-06-03 09:00:00 PM Jam, at last.\n\n ",
  }, [["2021-05-31", undefined, "Wait."], PLUMS, JAM]],
  "jrnl's YAML": [{
    "2021-06-01_plums.md": "---\ntitle: Plums\ndate: 2021-06-01 09:00\n" +
      "starred: False\ntags: \nbody: |\t\t\n\tPicked two baskets.\n...\n",
  }, [PLUMS]],
  "Logseq": [{
    "journals/2021_06_01.md":
      "- Picked.\n  collapsed:: true\n  id:: 60b6-01\n\t- Two baskets.",
    "journals/2021_06_02.md": "-\n",
    "journals/2021_06_03.org": "* Jam.\n:PROPERTIES:\n:id: 60b6-02\n:END:\n",
    "logseq/bak/journals/2021_06_01/2021-06-02T08_00_00.md": "- Pick",
    "logseq/config.edn": "{:meta/version 1}",
  }, [
    ["2021-06-01", undefined, "- Picked.\n\t- Two baskets."],
    ["2021-06-03", undefined, "* Jam."],
  ]],
  "Obsidian": [{
    "2021-06-03.md": "%% Say one\ntrue thing %%\n![[jar.png]]\n" +
      "Jam, at last.<!-- too sweet -->\n",
    "2021-06-04.md": "Type `%% this %%` to hide it.",
  }, [JAM, ["2021-06-04", undefined, "Type `%% this %%` to hide it."]]],
  "RedNotebook": [{
    "2021-06.txt": "1: {text: 'It''s ripe.'}\n" +
      '3:\n  text: !!python/unicode "Pur\\xE9e."\n',
    "2021-07.txt": "{}\n",
  }, [
    ["2021-06-01", undefined, "It's ripe."],
    ["2021-06-03", undefined, "Purée."],
  ]],
  "Zim": [{
    "Plums.txt": "Content-Type: text/x-zim-wiki\nWiki-Format: zim 0.6\n" +
      "Creation-Date: 2021-06-01T23:30:00-05:00\n\n====== Plums ======\n\nPicked two baskets.\n",
    "Journal/2021/06/03.txt": "Content-Type: text/x-zim-wiki\n" +
      "Creation-Date: 2021-06-09T10:00:00+02:00\n\n====== Thursday 03 Jun 2021 ======\n\nJam, at last.\n",
  }, [PLUMS, JAM]],
  "Journey": [{
    "1-a.json": json({
      date_journal: LATE,
      timezone: "America/Lima",
      type: "html",
      text: "<h1>Plums</h1><p>Sugar &amp; <b>fruit</b>.</p>",
    }),
    "b/b.json": json({ dateOfJournal: "2021-06-03T10:00:00Z", text: JAM[2] }),
  }, [["2021-06-01", undefined, "Plums\n\nSugar & fruit."], JAM]],
  "Diarium": [{
    "Diarium.json": json([{
      date: "2021-06-01T23:30:00.1234567",
      heading: "Plums",
      html: "<p>Picked two baskets.</p>",
    }]),
  }, [PLUMS]],
  "Diaro": [{
    "DiaroBackup.xml":
      '<data><table name="diaro_tags"><r><title>fruit</title></r></table>' +
      `<table name="diaro_entries"><r><date>${LATE}</date><tz_offset>-05:00</tz_offset>` +
      "<title>Plums</title><text>Picked two baskets.</text></r></table></data>\n",
  }, [PLUMS]],
  "Daylio": [{
    "daylio_export.csv":
      "full_date,date,weekday,time,mood,activities,scales,note_title,note\n" +
      '2021-06-02,2 June,Wednesday,9:00 pm,good,"rest",,"",""\n' +
      '2021-06-01,1 June,Tuesday,21:05,rad,"a | b",,"Plums","Picked,<br><b>ate</b>."\n',
  }, [["2021-06-01", "Plums", "Picked,\nate."]]],
  "a spreadsheet": [{
    "diary.csv": "My diary;;\n;;\nDate;Title;Entry\n" +
      '01/06/2021;Plums;Picked two baskets.\n13/06/2021;;"One; two\n""three"""\n',
  }, [PLUMS, ["2021-06-13", undefined, 'One; two\n"three"']]],
  "Apple Journal": [{
    "AppleJournalEntries/index.html": "<a>Plums</a>",
    "AppleJournalEntries/Entries/2021-06-01_Plums.html":
      "<html><head><style>p {margin: 0}</style></head><body><p><span>" +
      '<div class="pageHeader">Tuesday, 1 June 2021</div>' +
      '<div class="assetGrid"><div>4 Orchard Row</div></div>' +
      "<div class='title'>Plums</div><div class='bodyText'></span></p>" +
      "<p><span>Picked two baskets.</span></p></div></body></html>",
  }, [PLUMS]],
  "Word": [{
    "Diary.docx": wordFile(
      "1 June 2021",
      "Picked.\nAte.",
      "3 June 2021",
      JAM[2],
    ),
  }, [["2021-06-01", undefined, "Picked.\nAte."], JAM]],
  "Standard Notes": [{
    "Items/Note/Plums-11111111.txt": PLUMS[2],
    "Items/SN_ItemsKey/SN_ItemsKey-22222222.txt": json({ itemsKey: "00ff" }),
    "Standard Notes Backup and Import File.txt": json({
      items: [
        ["Note", { title: "Plums", text: PLUMS[2] }],
        ["Note", { title: "Old", text: "Thrown out.", trashed: true }],
        ["SN|ItemsKey", { itemsKey: "00ff" }],
        ["Tag", { title: "fruit" }],
        ["Note", {
          noteType: "super",
          text: json({
            root: {
              children: [
                { children: [{ text: "Stoned " }, { text: "them." }] },
                { children: [{ text: "Slept." }] },
              ],
            },
          }),
        }],
      ].map(([content_type, content]) => (
        { content_type, content, created_at: "2021-06-01T10:00:00.000Z" }
      )),
    }),
  }, [PLUMS, ["2021-06-01", undefined, "Stoned them.\nSlept."]]],
  "Joplin": [{
    [`${NOTE_ID}.md`]: `Plums\n\nPicked two baskets.\n\nid: ${NOTE_ID}\n` +
      "created_time: 2021-07-01T10:00:00.000Z\nauthor: \n" +
      "user_created_time: 2021-06-01T10:00:00.000Z\ndeleted_time: 0\ntype_: 1",
    [`${BOOK_ID}.md`]: `Orchard\n\nid: ${BOOK_ID}\ntype_: 2`,
  }, [PLUMS]],
  "Google Keep": [{
    "Notizen/Plums.json": json({
      title: "Plums",
      listContent: [{ text: "Pick", isChecked: true }, { text: "Stone" }],
      isTrashed: false,
      createdTimestampUsec: LATE * 1000,
    }),
    "Notizen/Old.json": json({
      textContent: "Thrown out.",
      isTrashed: true,
      userEditedTimestampUsec: LATE * 1000,
    }),
    "Notizen/Plums.html": "<html>Pick</html>",
    "Notizen/Labels.txt": "fruit\n",
  }, [["2021-06-02", "Plums", "- [x] Pick\n- [ ] Stone"]]],
  "Simplenote": [{
    "Plums.txt": "Plums\n\nPicked two baskets.\n\nTags:\n  fruit",
    "trash/Old.txt": "Thrown out.",
    "source/notes.json": json({
      activeNotes: [{
        content: "Plums\r\n\r\nPicked two baskets.",
        creationDate: "2021-06-01T10:00:00.000Z",
      }],
      trashedNotes: [{ content: "Thrown out." }],
    }),
  }, [PLUMS]],
  "Notion": [{
    [`Orchard ${BOOK_ID}.csv`]: "Name,Created\nPlums,June 1\n",
    [`Orchard ${BOOK_ID}/Plums ${NOTE_ID}.md`]:
      "# Plums\n\nCreated: June 1, 2021 9:30 AM\nTags: fruit\n\nPicked two baskets.\n",
    [`June 3, 2021 ${NOTE_ID}.md`]: "# June 3, 2021\n\nSupper: jam\n",
  }, [PLUMS, ["2021-06-03", undefined, "Supper: jam"]]],
  "Evernote": [{
    "Orchard.enex":
      '<?xml version="1.0"?>\n<en-export><note><title>Plums</title>' +
      '<content><![CDATA[<?xml version="1.0"?><!DOCTYPE en-note SYSTEM "enml2.dtd">' +
      "<en-note><div>Picked.</div><div><br/></div><div>Ate &lt;3</div></en-note>]]></content>" +
      "<created>20210601T100000Z</created></note></en-export>\n",
  }, [["2021-06-01", "Plums", "Picked.\n\nAte <3"]]],
};
