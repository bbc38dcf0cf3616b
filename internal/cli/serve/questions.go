package serve

import "sync"

// questions are those that the server has put to its client, and that await an answer.
type questions struct {
	replies *replyWriter
	closed  chan struct{} // once no answer can come

	mu      sync.Mutex
	last    int
	waiting map[int]chan<- request
}

func newQuestions(replies *replyWriter) *questions {
	return &questions{replies: replies, closed: make(chan struct{}), waiting: map[int]chan<- request{}}
}

// resolver returns the function that asks the bundler of a build where an import leads.
func (q *questions) resolver(build int) func(importer, specifier string) (string, bool) {
	return func(importer, specifier string) (string, bool) {
		answers := make(chan request, 1)
		q.mu.Lock()
		q.last++
		number := q.last
		q.waiting[number] = answers
		q.mu.Unlock()

		q.replies.write(question{Question: number, Build: build, Importer: importer, Specifier: specifier})
		select {
		case answer := <-answers:
			return answer.Path, answer.Found
		case <-q.closed:
			return "", false
		}
	}
}

func (q *questions) settle(answer request) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if answers := q.waiting[answer.Answer]; answers != nil {
		answers <- answer
		delete(q.waiting, answer.Answer)
	}
}
